openssl = find_program(libcrypto.get_variable(pkgconfig: 'prefix') / 'bin/openssl', 'openssl',
                       required: get_option('tests'))
if not (openssl.found() and jansson.found())
  unbuilt += {'e2e/end_to_end': 'needs openssl and the rfc3779 command'}
  subdir_done()
endif

# A program that was built without the sanitizer needs its runtime first.
preload = ''
if get_option('b_sanitize').contains('address')
  preload = run_command(cc.cmd_array(), '-print-file-name=libasan.so', check: true).stdout().strip()
endif

e2e_environment = test_environment + {
  'RFC3779_CC': ' '.join(cc.cmd_array()),
  'RFC3779_COMMAND': command.full_path(),
  'RFC3779_CONFIG': meson.project_build_root() / 'rfc3779.cnf',
  'RFC3779_DAEMON': tls_daemon.full_path(),
  'RFC3779_EXAMPLE': tls_server.full_path(),
  'RFC3779_MODULE': provider.full_path(),
  'RFC3779_HAS_STATIC_OPENSSL': (static_link.returncode() == 0).to_string(),
  'RFC3779_HAS_BUILTIN': has_builtin.to_string(),
  'RFC3779_INSTRUMENTED': (get_option('b_sanitize') != 'none' or get_option('b_coverage')).to_string(),
  'RFC3779_OPENSSL': openssl.full_path(),
  'RFC3779_OPENSSL_LIBDIR': libcrypto.get_variable(pkgconfig: 'libdir'),
  'RFC3779_OPENSSL_VERSION': libcrypto.version(),
  'RFC3779_PRELOAD': preload,
}

modules = [
  'test_causes',
  'test_certs',
  'test_command',
  'test_completion',
  'test_constrained_anchor',
  'test_constrained_party',
  'test_crls',
  'test_daemon',
  'test_doctor',
  'test_easy_rsa',
  'test_fips',
  'test_folders',
  'test_formats',
  'test_fragments',
  'test_growth',
  'test_guide',
  'test_hierarchy',
  'test_inputs',
  'test_install',
  'test_lists',
  'test_memory',
  'test_openssl',
  'test_oracle_objects',
  'test_oracle_paths',
  'test_paths',
  'test_peer_address',
  'test_rules',
  'test_servers',
  'test_signed',
  'test_signing',
  'test_sources',
  'test_trouble',
  'test_types',
  'test_unmodified_programs',
]

foreach module : modules
  test(module, python, args: [files('tap.py'), module], suite: 'e2e', protocol: 'tap',
       timeout: 1800, env: e2e_environment, depends: [provider, command, tls_server, tls_daemon],
       priority: 1)
endforeach
