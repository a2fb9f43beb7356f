"""What the features' routes share. Workers never import this."""
