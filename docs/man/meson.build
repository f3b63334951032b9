install_man('rfc3779.1', 'provider-rfc3779.7', 'rfc3779-lists.7')
custom_target('rfc3779.3',
  input: [public_headers, files('../../examples/verify_chain.c', '../../examples/sets.c')],
  output: 'rfc3779.3',
  command: [python, files('api_page.py'), '@OUTPUT@', '@INPUT@'],
  install: true,
  install_dir: get_option('mandir') / 'man3',
)

# So that `man` finds each function by its name.
foreach word : import('fs').read('../../ossl_ext/rfc3779.map').split()
  if word.startswith('rfc3779_')
    install_symlink(word.strip(';') + '.3', pointing_to: 'rfc3779.3',
                    install_dir: get_option('mandir') / 'man3')
  endif
endforeach
