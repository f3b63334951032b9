test_includes = [private_includes, include_directories('.')]
basics_sources = files('support/basics.c')
pki_sources = files('support/folder.c', 'support/pki.c')

if get_option('fuzz')
  subdir('fuzz')
endif

# A project that embeds us gets our tests only if it asks for them.
if meson.is_subproject() and not get_option('tests').enabled()
  subdir_done()
endif

check = dependency('check', version: '>= 0.13', required: get_option('tests'))
if not check.found()
  # Otherwise `meson test` would succeed with "No tests defined". 77 is a skip.
  test('To get the tests, install Check and run "meson configure -Dtests=enabled" in the build folder',
       python, args: ['-c', 'raise SystemExit(@0@)'.format(get_option('tests').disabled() ? 77 : 1)])
  subdir_done()
endif

# The suites need one copy of the library between them and the module, and under `static` it has its own.
test_module = provider
if not is_shared
  test_module = shared_module('rfc3779', module_source, name_prefix: '', dependencies: shared_dep,
                              build_by_default: false)
endif

test_environment = {
  'OPENSSL_CONF': '/dev/null',
  'RFC3779_CASES': meson.current_source_dir() / 'cases',
  'RFC3779_MODULE': test_module.full_path(),
}

support = static_library('support',
  basics_sources, pki_sources, 'support/main.c', 'support/model.c', 'support/suite.c',
  'support/verifying.c', 'support/ways.c',
  include_directories: test_includes,
  dependencies: [check, libcrypto],
  build_by_default: false,
)
engine = declare_dependency(
  link_with: static_library('engine', objects: librfc3779.extract_objects(core_sources)),
)
internals = declare_dependency(
  link_with: static_library('whole', objects: librfc3779.extract_all_objects(recursive: false)),
  dependencies: [libssl, libcrypto],
)
wrapped_library = declare_dependency(
  link_args: ['-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free'],
  dependencies: internals,
)

# Each suite, and what it is linked with.
suites = {
  'core/test_builder': engine,
  'core/test_der': engine,
  'core/test_limits': engine,
  'core/test_properties': engine,
  'core/test_rfc_examples': engine,
  'core/test_set': engine,
  'core/test_text': engine,
  'provider/test_provider': shared_dep,
  'enforce/test_allocation': wrapped_library,
  'x509/test_convert': shared_dep,
  'handlers/test_handlers': shared_dep,
  'x509/test_path': shared_dep,
  'enforce/test_constraints': [shared_dep, libssl],
  'enforce/test_library_contexts': shared_dep,
  'enforce/test_transparency': shared_dep,
  'enforce/test_trust': [shared_dep, libssl],
  'enforce/test_log': shared_dep,
  'enforce/test_programs': shared_dep,
  'enforce/test_promises': shared_dep,
  'enforce/test_renegotiation': [shared_dep, libssl],
  'enforce/test_signature_cache': internals,
  'enforce/test_threads': shared_dep,
  'enforce/test_above_anchor': shared_dep,
  'enforce/test_sandbox': shared_dep,
  'enforce/test_handshake_states': [shared_dep, libssl],
  'enforce/test_tls': [shared_dep, libssl],
  'enforce/test_verify': shared_dep,
}
# The reason for each suite that cannot be built here.
unbuilt = {}

has_builtin = not cc.has_header_symbol('openssl/opensslconf.h', 'OPENSSL_NO_RFC3779',
                                       dependencies: libcrypto)
if has_builtin
  suites += {'x509/test_peer': shared_dep}
else
  unbuilt += {'x509/test_peer': 'needs an OpenSSL with RFC 3779 code'}
endif

# A libcrypto.a may need libraries that are not installed, so only linking it proves that it can be used.
# One of its functions stands in for main(). cc.links() would remember a failure after they are installed.
libcrypto_archive = libcrypto.get_variable(pkgconfig: 'libdir') / 'libcrypto.a'
static_flags = run_command(find_program('pkg-config', 'pkgconf'), '--static', '--libs', 'libcrypto',
                           check: false).stdout().replace('-lcrypto', libcrypto_archive).split()
static_link = run_command(cc.cmd_array(), '-Wl,--defsym=main=OSSL_PROVIDER_load', static_flags,
                          '-o', meson.current_build_dir() / 'static_link', check: false)
if static_link.returncode() == 0
  static_libcrypto = declare_dependency(
    dependencies: libcrypto.partial_dependency(compile_args: true, includes: true),
    link_args: static_flags,
  )
  suites += {'provider/test_private_libcrypto': static_libcrypto}
else
  unbuilt += {'provider/test_private_libcrypto': 'needs a static libcrypto that links'}
endif

# They are not built by default, so that `meson install` need not build them.
test_programs = []
foreach name, linked_with : suites
  program = executable(name.split('/')[1], name + '.c',
    include_directories: test_includes,
    objects: support.extract_objects('support/main.c'),
    link_with: name.contains('private_libcrypto') ? [] : support,
    dependencies: [linked_with, check, system_libraries],
    build_by_default: false,
  )
  test(name.split('/')[1], program, suite: name.split('/')[0], protocol: 'tap', timeout: 600,
       env: test_environment, depends: test_module)
  test_programs += program
endforeach

subdir('bench')
subdir('e2e')
alias_target('test-programs', test_programs)

foreach name, reason : unbuilt
  test(name.split('/')[1], python, suite: name.split('/')[0], protocol: 'tap',
       args: ['-c', 'print("1..1"); print("ok 1 - @0@ # SKIP @1@")'.format(name, reason)])
endforeach
