"""What the four detailed procedures share: the model, the member checks and section 4.6."""
