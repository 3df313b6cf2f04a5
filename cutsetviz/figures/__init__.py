"""Pictures as plain values: layouts, scenes, narrated frames and charts.

Start at `graph_scene.py` for the network, or at `charts.py`.
"""
