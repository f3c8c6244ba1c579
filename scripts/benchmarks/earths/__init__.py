"""Synthetic wells in carbonate, brine sands, crystalline rock, alluvium and coal measures.

They come from rock physics, and know nothing of the fit's prior. `first` is for tuning and for
calibrating intervals. `second` follows other laws, and is only for checking. Each has `CASES`,
whose functions take a length in metres and a seed, and give a `Well`.
"""
