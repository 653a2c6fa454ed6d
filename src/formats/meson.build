formats_dep = panel_dep
