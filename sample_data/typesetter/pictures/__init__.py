"""The illustrations, and the library's logo."""
