"""RSA-2048 keys that sign several times as fast as real ones. Anybody can factor them.

Checking a signature takes the same work as with a real key. Each modulus is the same product of small
primes, for which the roots are looked up, times one prime of its own.
"""
import hashlib
import itertools
import math

from der import NULL, bits, integer, octets, oid, sequence
from keys import EXPONENT, RSA

SHA256 = sequence(oid("2.16.840.1.101.3.4.2.1"), NULL)
SIZE = 256


def is_prime(number):
    """Fermat's test. A wrong answer would give bad signatures, and the benchmark would fail."""
    return all(pow(base, number - 1, number) == 1 for base in (2, 3, 5, 7, 11, 13))


def primes_from(start):
    return (number for number in itertools.count(start | 1, 2)
            if (number - 1) % EXPONENT and is_prime(number))


def roots_modulo(prime):
    secret = pow(EXPONENT, -1, prime - 1)
    return [pow(value, secret, prime) for value in range(prime)]


SMALL = list(itertools.islice(primes_from(1000), 186))
SHARED = math.prod(SMALL)
TABLES = [(prime, roots_modulo(prime), SHARED // prime * pow(SHARED // prime, -1, prime)) for prime in SMALL]
own_primes = primes_from((3 << 8 * SIZE - 2) // SHARED)


class QuickKey:
    def __init__(self):
        self.prime = next(own_primes)
        self.secret, self.inverse = pow(EXPONENT, -1, self.prime - 1), pow(SHARED, -1, self.prime)
        public = sequence(integer(SHARED * self.prime), integer(EXPONENT))
        self.identifier = hashlib.sha1(public).digest()
        self.public_info = sequence(RSA, bits(public))

    def sign(self, message):
        """RFC 8017 9.2, and the Chinese remainder theorem."""
        digest = sequence(SHA256, octets(hashlib.sha256(message).digest()))
        padded = int.from_bytes(b"\0\1" + (b"\0" + digest).rjust(SIZE - 2, b"\xff"), "big")
        shared = sum([roots[padded % prime] * unit for prime, roots, unit in TABLES]) % SHARED
        own = (pow(padded, self.secret, self.prime) - shared) * self.inverse % self.prime
        return (shared + SHARED * own).to_bytes(SIZE, "big")
