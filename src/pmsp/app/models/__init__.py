"""What the routes take and give. These shapes are released: later versions only add to them."""
