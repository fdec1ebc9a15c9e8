"""Run the migrations, for Alembic, on the caller's connection and in its transaction."""

from alembic import context

context.configure(**context.config.attributes, render_as_batch=True)
context.run_migrations()
