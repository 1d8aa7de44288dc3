"""What the other layers pass around: datasets, their grids and bytes, requests and features."""
