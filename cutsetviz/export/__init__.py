"""The pictures of `figures` as files, made without a browser. Start at `pictures/`."""
