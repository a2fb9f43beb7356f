"""People, and the tokens by which they prove who they are."""
