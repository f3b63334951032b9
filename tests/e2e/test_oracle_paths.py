"""Random PKIs, in which we must say OK exactly when `openssl verify` accepts some path.

OpenSSL runs under the provider, and gets one path at a time. What it is given, and what is left out
of its answer, follows the differences that rfc3779(1) lists.
"""
import itertools
import json
import random
from collections import defaultdict

from der import tagged
from harness import Case, for_each, seeds
from keys import KeyOfKind
from pki import (ONLY_END_ENTITIES, REJECTED, SIGNS_CERTS, SIGNS_CRLS, TRUSTED, UNKNOWN_CRITICAL, Cert, Party,
                 bundle, crl_bundle, delta_of, end_entity, host_name, permits, permits_hosts)
from rpki import damaged, name_of

EXPIRED = (20, 21)
ODDITIES = [
    (60, {}), (2, {"years": EXPIRED}), (1, {"years": (48, 49)}), (2, {"is_forged": True}),
    (4, {"path_length": 0}), (4, {"path_length": 1}), (3, {"path_length": 2}), (1, {"is_ca": None}),
    (1, {"is_ca": False}), (2, {"usage": None}), (2, {"usage": SIGNS_CERTS}), (1, {"usage": SIGNS_CRLS}),
    (4, {"has_key_ids": False}), (1, {"more": [UNKNOWN_CRITICAL]}),
    (6, {"more": [permits_hosts("good.example")]}), (2, {"more": [permits(tagged(4, name_of("ca1")))]}),
    (3, {"more": [host_name("bad.example")]})]
RESOURCES = [(30, "10.0.0.0/8"), (12, "IPv4:inherit"), (3, "10.0.0.0/9"), (2, "10.0.0.0/8, 2001:db8::/32"),
             (1, "")]
OPTIONS = [[], ["-partial_chain"], ["-crl_check"], ["-crl_check_all"], ["-partial_chain", "-crl_check"]]


class World:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.parties = [self.party("root0"), self.party("root1")]
        self.certs = [self.certify(root, None, held="10.0.0.0/8") for root in self.parties]
        self.roots = self.certs[:]
        for number in range(9):
            self.add_ca(number)
        self.cas = self.certs[:]
        for number in range(12):
            name = self.random.choice([f"ee{number}", "www.good.example", "www.bad.example"])
            self.certs.append(end_entity(name, self.random.choice(self.parties), self.choose(
                [(6, "10.1.0.0/16"), (3, "10.200.0.0/16"), (2, "IPv4:inherit")])))
        # OpenSSL 4 does not look for a root on its own CRL.
        self.revoked = {cert for cert in self.certs[len(self.roots):] if self.random.random() < 0.1}
        self.crls = {party: self.crls_of(party) for party in self.parties}

    def choose(self, weighted):
        return self.random.choices([item for _, item in weighted], [weight for weight, _ in weighted])[0]

    def party(self, name):
        return Party(name, self.random.choice(("EC", "EC", *KeyOfKind.KINDS)))

    def certify(self, subject, issuer, **options):
        options = {"held": self.choose(RESOURCES), **self.choose(ODDITIES), **options}
        # Without key identifiers, OpenSSL would take a CA in its issuer's name for one more root.
        if issuer and issuer.name == subject.name:
            options["has_key_ids"] = True
        return Cert(subject, issuer, **options)

    def add_ca(self, number):
        """A new CA, which may have its issuer's name; and now and then a twin or a cross-certificate."""
        issuer = self.random.choice(self.parties)
        name = self.choose([(6, f"ca{number}"), (2, f"ca{number}.example.net"), (1, issuer.name)])
        self.parties.append(self.party(name))
        self.certs.append(self.certify(self.parties[-1], issuer))
        if self.random.random() < 0.3:
            self.certs.append(self.certify(self.parties[-1], issuer))
        if self.random.random() < 0.3:
            self.certs.append(self.certify(*self.random.sample(self.parties, 2)))

    def crls_of(self, ca):
        """What we get, and what OpenSSL gets. It needs help only where it would choose the wrong CRL."""
        own = [cert for cert in self.certs if cert.issuer == ca]
        listed = [cert for cert in own if cert in self.revoked]
        plain = ca.crl(listed, 5, (22, 49))
        if sum(party.name == ca.name for party in self.parties) > 1:
            # Past a faulty CRL OpenSSL would fall back on the namesake's, and miss what the first lists.
            return [plain], [plain]
        namesakes = Party(ca.name).crl([], 9, (23, 49), has_key_id=False)
        same = [(20, [plain]), (2, [ca.crl([], 4), plain]), (2, [ca.crl(own, 4), plain]), (1, []),
                (1, [damaged(plain)]), (1, [ca.crl(listed, years=(21, 22))]),
                (1, [ca.crl(listed, more=[UNKNOWN_CRITICAL])]),
                (1, [ca.crl(listed, more=[ONLY_END_ENTITIES])]), (1, [plain, ca.crl(own, 6, (48, 49))])]
        helped = [[plain, ca.crl([], 6, (23, 49), [delta_of(5)])], [ca.crl([], 4, (22, 49)), plain],
                  [ca.crl([], 4), ca.crl(listed, 5, (22, 49), [delta_of(4)])], [namesakes, plain]]
        return self.choose([*((weight, (crls, crls)) for weight, crls in same),
                            *((3, (crls, [plain])) for crls in helped),
                            (1, ([ca.crl([], 6, more=[delta_of(5)])], []))])

    def trust_settings(self, options):
        """OpenSSL always wants the CRL of an anchor that is no root, so -crl_check_all gets none."""
        settings = {root: b"" for root in self.roots}
        kinds = [(3, b""), (2, REJECTED), (0 if "-crl_check_all" in options else 2, TRUSTED)]
        for cert in self.random.sample(self.cas, self.random.randrange(3)):
            settings[cert] = self.choose(kinds)
        return settings

    def paths_from(self, path):
        """Each path of CAs that goes on from this one, from the top down."""
        yield path
        for cert in self.cas:
            if cert.issuer == path[-1].subject and all(cert.subject != above.subject for above in path):
                yield from self.paths_from([*path, cert])


class Paths(Case):
    def openssl_accepts(self, world, settings, path, leaves, options):
        rejected = [cert for cert, setting in settings.items() if setting == REJECTED]
        self.write("trusted.pem", "".join(cert.pem(settings[cert]) for cert in [path[0], *rejected]))
        crls = [crl for cert in reversed(path) for crl in world.crls[cert.subject][1]]
        if len(path) > 1:
            options = [*options, "-untrusted", self.write("between.pem", bundle(reversed(path[1:])))]
        if crls:
            options = [*options, "-CRLfile", self.write("theirs.crl", crl_bundle(crls))]
        out, err = self.openssl("verify", "-no-CApath", "-no-CAstore", "-CAfile", "trusted.pem", *options,
                                *(f"certs/{cert.serial}" for cert in leaves), status=None)
        # Where a CA has no key identifier, OpenSSL may check its namesake's CRL against its key.
        if "CRL signature failure" in err and any(
                not one.has_key_ids and one.subject.name == other.subject.name
                for one, other in itertools.permutations(path, 2)):
            self.undecided.update(leaves)
        self.refusals_of_ours += err.count(":rfc3779:")
        return {cert for cert in leaves if f"certs/{cert.serial}: OK\n" in out}

    def accepts_anchor(self, world, settings, anchor, options):
        """An anchor that is no root needs no CRL, but must be on none that is at hand."""
        if anchor in world.roots or "-crl_check" not in options:
            return self.openssl_accepts(world, settings, [anchor], [anchor], options)
        if anchor in world.revoked or len(world.crls[anchor.issuer][0]) > 1:
            self.undecided.add(anchor)
        return self.openssl_accepts(world, settings, [anchor], [anchor], options[:-1])

    def theirs(self, world, settings, options):
        by_issuer = defaultdict(list)
        for cert in world.certs:
            by_issuer[cert.issuer].append(cert)
        accepted = set()
        for anchor, setting in settings.items():
            # OpenSSL 4.0.0 to 4.0.2 take any certificate in its issuer's name for a root.
            if setting == REJECTED or anchor.years != (20, 49) or not (
                    anchor.subject.name == anchor.issuer.name or setting == TRUSTED or
                    "-partial_chain" in options):
                continue
            accepted |= self.accepts_anchor(world, settings, anchor, options)
            for path in world.paths_from([anchor]):
                leaves = [cert for cert in by_issuer[path[-1].subject]
                          if cert not in accepted and cert not in path and cert not in world.roots]
                if leaves:
                    accepted |= self.openssl_accepts(world, settings, path, leaves, options)
        return accepted

    def write_files(self, world):
        for cert in world.certs:
            self.write(f"certs/{cert.serial}", cert.pem())
        self.write("cas.pem", bundle(world.cas))
        self.write("ours.crl", crl_bundle(crl for crls, _ in world.crls.values() for crl in crls))

    def ours(self, world, settings, options):
        self.write("anchors.pem", "".join(cert.pem(setting) for cert, setting in settings.items()))
        if any("crl" in option for option in options):
            options = [*options, "-CRLfile", "ours.crl"]
        out, _ = self.rfc3779("verify", "-json", "-CAfile", "anchors.pem", "-untrusted", "cas.pem", *options,
                              "certs", status=None)
        return {result["file"]: result for result in map(json.loads, out.splitlines())}

    @for_each(seeds(8))
    def test_verdicts_agree(self, seed):
        world = World(seed)
        self.refusals_of_ours = 0
        self.write_files(world)
        for options in OPTIONS:
            self.undecided = set()
            settings = world.trust_settings(options)
            results, accepted = self.ours(world, settings, options), self.theirs(world, settings, options)
            for cert in set(world.certs) - self.undecided:
                result = results[f"certs/{cert.serial}"]
                self.assertEqual(result["status"] == "ok", cert in accepted, (options, result))

    @for_each(seeds(4))
    def test_kept_holdings_change_no_verdict(self, seed):
        """With constraints the library follows each path from the top."""
        world, stranger = World(seed), Cert(Party("stranger"))
        self.write_files(world)
        self.write("limits/stranger.pem", stranger.pem())
        self.write("limits/stranger.constraints", "deny 10.0.0.0/8\n")
        for options in [*OPTIONS, ["-profile", "strict"], ["-profile", "rpki"]]:
            settings = {root: b"" for root in world.roots}
            usual = self.ours(world, settings, options)
            self.assertEqual(usual, self.ours(world, settings, [*options, "-constraints", "limits"]))

    def test_the_provider_takes_part(self):
        world, self.refusals_of_ours = World(0), 0
        root, ca = Cert(Party("root")), Party("greedy")
        path = [root, Cert(ca, root.subject, "10.0.0.0/8, 2001:db8::/32")]
        leaf = end_entity("leaf", ca)
        world.crls = defaultdict(lambda: ([], []))
        self.write(f"certs/{leaf.serial}", leaf.pem())
        self.assertEqual(self.openssl_accepts(world, {root: b""}, path, [leaf], []), set())
        self.assertEqual(self.refusals_of_ours, 1)
