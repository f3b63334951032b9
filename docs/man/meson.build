install_man('rfc3779.1', 'provider-rfc3779.7')
custom_target('rfc3779.3',
  input: public_headers,
  output: 'rfc3779.3',
  command: [python, files('api_page.py'), '@OUTPUT@', '@INPUT@'],
  install: true,
  install_dir: get_option('mandir') / 'man3',
)
