"""What a browser tab holds, and the work that is saved or shared."""
