"""Trains the aligner's acoustic model."""
