test_includes = [private_includes, include_directories('.')]
basics_sources = files('support/basics.c')
pki_sources = files('support/pki.c')
test_environment = {'RFC3779_MODULE': provider.full_path(), 'OPENSSL_CONF': '/dev/null'}
subdir('bench')
