"""Prints the communities that DEMON finds in an edge list. Its own command fails on Python 3.11."""

import sys
from contextlib import redirect_stdout

import demon
import networkx

if __name__ == "__main__":
    graph = networkx.read_edgelist(sys.argv[1], nodetype=int)
    with redirect_stdout(sys.stderr):
        communities = demon.Demon(graph=graph, epsilon=0.25, min_community_size=3).execute()
    for community in communities:
        print(*community)
