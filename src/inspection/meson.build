inspection_dep = panel_dep
