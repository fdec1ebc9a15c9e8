"""From an IssueDescription and its OcrPages to the model."""
