//go:build unix

package main

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/nats-io/jwt/v2"
	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nkeys"
)

func saved(t *testing.T, content []byte) (path string) {
	path = filepath.Join(t.TempDir(), "file")
	noError(t, os.WriteFile(path, content, 0o600))
	return path
}

// selfSigned makes one certificate that serves as authority, server and client.
func selfSigned(t *testing.T) (certificate, key string) {
	public, private, err := ed25519.GenerateKey(nil)
	noError(t, err)
	template := &x509.Certificate{
		NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}, IsCA: true, BasicConstraintsValid: true,
	}
	signed, err := x509.CreateCertificate(rand.Reader, template, template, public, private)
	noError(t, err)
	packed, err := x509.MarshalPKCS8PrivateKey(private)
	noError(t, err)
	return saved(t, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: signed})),
		saved(t, pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: packed}))
}

// operator returns a server's settings for signed accounts, and a credentials file for one that has JetStream.
func operator(t *testing.T) (settings, credentials string) {
	identity := func(kind nkeys.PrefixByte) (nkeys.KeyPair, string) {
		pair, err := nkeys.CreatePair(kind)
		noError(t, err)
		name, _ := pair.PublicKey()
		return pair, name
	}
	sign := func(claims jwt.Claims, by nkeys.KeyPair) string {
		token, err := claims.Encode(by)
		noError(t, err)
		return token
	}
	owner, ownerName := identity(nkeys.PrefixByteOperator)
	_, systemName := identity(nkeys.PrefixByteAccount)
	account, accountName := identity(nkeys.PrefixByteAccount)
	user, userName := identity(nkeys.PrefixByteUser)
	rights := jwt.NewAccountClaims(accountName)
	rights.Limits.DiskStorage = jwt.NoLimit
	seed, _ := user.Seed()
	file, err := jwt.FormatUserConfig(sign(jwt.NewUserClaims(userName), account), seed)
	noError(t, err)
	return fmt.Sprintf("operator: %q\nsystem_account: %q\nresolver: MEMORY\nresolver_preload: {%q: %q, %q: %q}",
		saved(t, []byte(sign(jwt.NewOperatorClaims(ownerName), owner))), systemName,
		systemName, sign(jwt.NewAccountClaims(systemName), owner), accountName, sign(rights, owner)), saved(t, file)
}

// stockServer starts NATS from a configuration file, as its own command would.
func stockServer(t *testing.T, settings string) (url string) {
	options, err := server.ProcessConfigFile(saved(t, []byte("listen: \"127.0.0.1:-1\"\n"+settings+"\n")))
	noError(t, err)
	options.NoSigs = true
	stock, err := server.NewServer(options)
	noError(t, err)
	stock.Start()
	t.Cleanup(stock.Shutdown)
	if !stock.ReadyForConnections(time.Minute) {
		t.Fatal("the server does not start")
	}
	return stock.ClientURL()
}

func TestFarmOnAnotherServerWithTLS(t *testing.T) {
	t.Parallel()
	certificate, key := selfSigned(t)
	accounts, credentials := operator(t)
	url := stockServer(t, fmt.Sprintf("jetstream {store_dir: %q}\ntls {cert_file: %q, key_file: %q, ca_file: %[2]q, verify: true, timeout: 60}\n%[4]s",
		t.TempDir(), certificate, key, accounts))
	p := newPoster(t, "render", "mandelbulb", "--size", "512x130")
	access := []string{"--tls-ca", certificate, "--tls-cert", certificate, "--tls-key", key, "--creds", credentials}
	p.render("--farm", url).exits(1).hear("certificate")
	p.render(append(access[:6:6], "--farm", url)...).exits(1).hear("--creds")
	launchWorker(t, url, access...)
	p.render(append(access, "--farm", url)...).exits(0)
	p.isWholeAndAlone()
}

func TestFarmNeedsJetStream(t *testing.T) {
	t.Parallel()
	launch(t, "worker", "--farm", stockServer(t, "")).exits(1).hear("needs a NATS server with JetStream")
}

func TestAFullServerEndsTheJobWithItsReason(t *testing.T) {
	t.Parallel()
	url := stockServer(t, fmt.Sprintf("jetstream {store_dir: %q, max_file_store: 100KB}", t.TempDir()))
	launchWorker(t, url)
	launch(t, "render", "--size", "1024x64", "--farm", url, "-o", filepath.Join(t.TempDir(), "a.npy")).exits(1).hear("store is full")
}
