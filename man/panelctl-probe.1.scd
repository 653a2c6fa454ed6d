panelctl-probe(1)

# NAME

panelctl-probe - list a board's devices, and check what a panel needs
