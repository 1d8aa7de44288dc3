"""The relative neighbourhood graph, and three ways to the minimum spanning tree."""
