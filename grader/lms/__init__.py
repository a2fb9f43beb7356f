"""Working with a learning management system: LTI 1.3, and signed webhooks."""
