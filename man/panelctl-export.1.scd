panelctl-export(1)

# NAME

panelctl-export - write a panel for the kernel or another tool
