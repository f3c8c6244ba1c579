"""Every option of a well, declared once. It loads no NumPy."""
