"""RSA-2048 keys by the thousand. Each is a pair from a few primes, so none is fit for use."""
import ctypes
import hashlib
import subprocess
from ctypes import c_char_p, c_long, c_size_t, c_void_p

from der import NULL, bits, integer, oid, sequence

RSA = sequence(oid("1.2.840.113549.1.1.1"), NULL)
EXPONENT = 65537

crypto = ctypes.CDLL("libcrypto.so.3")
for function in (crypto.d2i_AutoPrivateKey, crypto.EVP_MD_CTX_new, crypto.EVP_sha256):
    function.restype = c_void_p
primes = []


def nth_prime(index):
    while len(primes) <= index:
        found = int(subprocess.run(["openssl", "prime", "-generate", "-bits", "1024"], check=True,
                                   capture_output=True).stdout)
        if (found - 1) % EXPONENT and found >> 1022 == 3:
            primes.append(found)
    return primes[index]


class Key:
    def __init__(self, number):
        larger = 1
        while number >= larger:
            number, larger = number - larger, larger + 1
        p, q = nth_prime(larger), nth_prime(number)
        secret = pow(EXPONENT, -1, (p - 1) * (q - 1))
        private = sequence(*(integer(part) for part in [
            0, p * q, EXPONENT, secret, p, q, secret % (p - 1), secret % (q - 1), pow(q, -1, p)]))
        self.handle = c_void_p(crypto.d2i_AutoPrivateKey(None, ctypes.byref(c_char_p(private)),
                                                         c_long(len(private))))
        public = sequence(integer(p * q), integer(EXPONENT))
        self.identifier = hashlib.sha1(public).digest()
        self.public_info = sequence(RSA, bits(public))

    def sign(self, message):
        context = c_void_p(crypto.EVP_MD_CTX_new())
        signature, size = ctypes.create_string_buffer(256), c_size_t(256)
        assert crypto.EVP_DigestSignInit(context, None, c_void_p(crypto.EVP_sha256()), None, self.handle) == 1
        assert crypto.EVP_DigestSign(context, signature, ctypes.byref(size),
                                     message, c_size_t(len(message))) == 1
        crypto.EVP_MD_CTX_free(context)
        return signature.raw
