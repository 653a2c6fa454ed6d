install_data('panelctl.bash', rename: 'panelctl',
  install_dir: get_option('datadir') / 'bash-completion/completions')

scdoc = find_program('scdoc', required: get_option('man'), native: true)
if not scdoc.found()
  subdir_done()
endif

foreach page : ['panelctl.1', 'panelctl-probe.1', 'panelctl-export.1', 'panelctl-inspect.1',
    'panelctl-board.5', 'panelctl-panel.5',
    'panelctl-formats.7', 'panelctl-patterns.7', 'panelctl-socket.7', 'panelctl-service.8']
  custom_target(input: page + '.scd', output: page, command: scdoc, feed: true, capture: true,
    install: true, install_dir: get_option('mandir') / 'man' + page.split('.')[1])
endforeach
