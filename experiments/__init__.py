"""Regenerates the figures and tables of Xu and Hui (2017), and checks the paper's claims."""
