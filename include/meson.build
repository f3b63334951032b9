public_includes = include_directories('.')

# In the order of the manual page that is made from them.
public_headers = files(
  'rfc3779/rfc3779.h',
  'rfc3779/verify.h',
  'rfc3779/set.h',
  'rfc3779/builder.h',
  'rfc3779/x509.h',
  'rfc3779/error.h',
  'rfc3779/base.h',
)
install_headers(public_headers, subdir: 'rfc3779')
