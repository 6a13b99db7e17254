package cluster

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"net"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/jwt/v2"
	natsserver "github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nkeys"

	kit "github.com/greyhaul/greyhaul/cmd/internal/testkit"
)

func TestNoPasswordReachesALogOrAnError(t *testing.T) {
	r := newRig(t, 1, func(options *natsserver.Options) { options.Username, options.Password = "ann", "sesame" })
	address := strings.TrimPrefix(r.URL, "nats://")
	var said strings.Builder
	for _, url := range []string{"nats://ann:sesame2@" + address, "sesame@" + address, "nats://ann:sesame/x@" + address,
		"nats://sesame#@" + address, "nats://ann:sesame%zz@" + address} {
		r.URL = url
		_, err := r.newBatch().Try(t.Context(), r.in)
		if err == nil {
			t.Fatal(url, "was let in")
		}
		said.WriteString(err.Error())
	}
	r.URL = "nats://ann:sesame@" + address
	b := r.newBatch()
	wait := r.start(t.Context(), b, r.in)
	b.Logged.Await(t, "no worker", address)
	worker := r.startWorker(r.Server, nil)
	kit.Must(t, wait())
	r.stopServer()
	worker.logged.Await(t, "lost the NATS server", address)
	if text := said.String() + b.Logged.String() + worker.logged.String(); strings.Contains(text, "sesame") {
		t.Error(text)
	}
}

func TestThereIsNoDefaultAddress(t *testing.T) {
	for _, url := range []string{"", " ", ",", "nats://", ":4222"} {
		if (Server{URL: url}).Validate() == nil {
			t.Errorf("%q passes for an address", url)
		}
	}
}

// selfSigned writes a certificate for loopback that serves as authority, server and client.
func selfSigned(t *testing.T) (certificate, key string, config *tls.Config) {
	private, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	kit.Must(t, err)
	template := &x509.Certificate{IsCA: true, BasicConstraintsValid: true, IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)},
		NotBefore: time.Now().Add(-time.Hour), NotAfter: time.Now().Add(time.Hour)}
	signed, err := x509.CreateCertificate(rand.Reader, template, template, &private.PublicKey, private)
	kit.Must(t, err)
	marshalled, err := x509.MarshalPKCS8PrivateKey(private)
	kit.Must(t, err)
	certificate, key = filepath.Join(t.TempDir(), "cert.pem"), filepath.Join(t.TempDir(), "key.pem")
	kit.Write(t, certificate, string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: signed})))
	kit.Write(t, key, string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: marshalled})))
	config, err = natsserver.GenTLSConfig(&natsserver.TLSConfigOpts{CertFile: certificate, KeyFile: key, CaFile: certificate, Verify: true})
	kit.Must(t, err)
	return certificate, key, config
}

// credentials writes a user's credentials file, and returns the option that makes a server ask for it.
func credentials(t *testing.T) (string, func(*natsserver.Options)) {
	create := func(prefix nkeys.PrefixByte) (nkeys.KeyPair, string) {
		pair, err := nkeys.CreatePair(prefix)
		kit.Must(t, err)
		public, err := pair.PublicKey()
		kit.Must(t, err)
		return pair, public
	}
	sign := func(claims jwt.Claims, issuer nkeys.KeyPair) string {
		token, err := claims.Encode(issuer)
		kit.Must(t, err)
		return token
	}
	operator, operatorID := create(nkeys.PrefixByteOperator)
	account, accountID := create(nkeys.PrefixByteAccount)
	_, systemID := create(nkeys.PrefixByteAccount)
	user, userID := create(nkeys.PrefixByteUser)
	claims, accounts := jwt.NewAccountClaims(accountID), &natsserver.MemAccResolver{}
	claims.Limits.JetStreamLimits = jwt.JetStreamLimits{DiskStorage: jwt.NoLimit, Streams: jwt.NoLimit, Consumer: jwt.NoLimit}
	kit.Must(t, accounts.Store(accountID, sign(claims, operator)))
	kit.Must(t, accounts.Store(systemID, sign(jwt.NewAccountClaims(systemID), operator)))
	seed, err := user.Seed()
	kit.Must(t, err)
	content, err := jwt.FormatUserConfig(sign(jwt.NewUserClaims(userID), account), seed)
	kit.Must(t, err)
	path := filepath.Join(t.TempDir(), "user.creds")
	kit.Write(t, path, string(content))
	return path, func(options *natsserver.Options) {
		options.TrustedKeys, options.AccountResolver, options.SystemAccount = []string{operatorID}, accounts, systemID
	}
}

func TestTLSAndCredentials(t *testing.T) {
	certificate, key, config := selfSigned(t)
	creds, requireCreds := credentials(t)
	r := newRig(t, 1, requireCreds, func(options *natsserver.Options) {
		options.TLSConfig, options.TLSVerify, options.TLSTimeout = config, true, 60
	})
	whole := r.Server
	whole.Credentials, whole.CA, whole.Certificate, whole.Key = creds, certificate, certificate, key
	for _, omitted := range []*string{&r.Credentials, &r.CA, &r.Certificate} {
		r.Server = whole
		*omitted = ""
		if _, err := r.newBatch().Try(t.Context(), r.in); err == nil || !strings.Contains(err.Error(), "cannot connect") {
			t.Errorf("with %q, %q and %q: %v", r.Credentials, r.CA, r.Certificate, err)
		}
	}
	r.Server = whole
	r.startWorker(r.Server, nil)
	b := r.newBatch()
	b.Solve(t, r.in)
	r.expectLocalAnswers(b, r.in)
}
