test('power', executable('power_test', 'sequencer_test.cpp', dependencies: [power_dep, test_dep]))
