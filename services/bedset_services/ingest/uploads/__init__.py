"""An upload's way: spooled, read, placed among wells, settled by the other files, and stored."""
