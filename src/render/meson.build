render_dep = panel_dep
