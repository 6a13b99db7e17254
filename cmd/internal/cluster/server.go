package cluster

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/url"
	"os"
	"strings"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// Server says how to reach a NATS server.
type Server struct {
	// URL may hold a password or a token, and several addresses separated by commas.
	URL string
	// Credentials, CA, Certificate and Key are paths of files, and optional.
	Credentials, CA, Certificate, Key string

	// Tests set these three.
	pace           pace
	version, build string
}

// Validate checks the form of the URL, and never quotes it.
func (s Server) Validate() error {
	_, err := s.addresses()
	return err
}

// String returns the addresses without their secrets.
func (s Server) String() string {
	addresses, _ := s.addresses()
	return strings.Join(addresses, ",")
}

// addresses refuses an empty one, for which the library would try a server of its own choice.
func (s Server) addresses() ([]string, error) {
	var addresses []string
	for text := range strings.SplitSeq(s.URL, ",") {
		if text = strings.TrimSpace(text); !strings.Contains(text, "://") {
			text = "nats://" + text
		}
		parsed, err := url.Parse(text)
		if err != nil || parsed.Hostname() == "" || strings.Contains(parsed.Path+parsed.RawQuery+parsed.Fragment, "@") {
			return nil, errors.New("--nats takes an address like nats://host:4222; in a password, write / ? # and , with % codes")
		}
		addresses = append(addresses, parsed.Scheme+"://"+parsed.Host)
	}
	return addresses, nil
}

// connect fails at once if there is no server. Afterwards it reconnects for ever.
func (s Server) connect(ctx context.Context, log *slog.Logger) (jetstream.JetStream, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	options := []nats.Option{
		nats.Name("greyhaul " + processName()),
		nats.Timeout(setUpTime / 2),
		nats.MaxReconnects(-1),
		nats.ReconnectWait(s.timing().ping),
		nats.ReconnectBufSize(-1), // what is sent while the server is away fails, and is sent again
		nats.PingInterval(s.timing().ackWait),
		nats.NoCallbacksAfterClientClose(),
		nats.DisconnectErrHandler(func(*nats.Conn, error) {
			log.Warn("lost the NATS server; trying to reconnect", "server", s.String())
		}),
		nats.ReconnectHandler(func(*nats.Conn) { log.Info("the NATS server is back", "server", s.String()) }),
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) {
			log.Warn("trouble with the NATS server", "reason", err)
		}),
	}
	if s.Credentials != "" {
		options = append(options, nats.UserCredentials(s.Credentials))
	}
	if s.CA != "" {
		options = append(options, nats.RootCAs(s.CA))
	}
	if s.Certificate != "" {
		options = append(options, nats.ClientCert(s.Certificate, s.Key))
	}
	conn, err := connectUnlessEnded(ctx, s.URL, options)
	if err != nil {
		return nil, fmt.Errorf("cannot connect to the NATS server at %s: %w", s, err)
	}
	js, err := jetstream.New(conn)
	if err != nil {
		conn.Close()
	}
	return js, err
}

// connectUnlessEnded keeps a server that does not answer from holding up Ctrl-C.
func connectUnlessEnded(ctx context.Context, address string, options []nats.Option) (*nats.Conn, error) {
	type attempt struct {
		conn *nats.Conn
		err  error
	}
	done := make(chan attempt)
	go func() {
		conn, err := nats.Connect(address, options...)
		select {
		case done <- attempt{conn, err}:
		case <-ctx.Done():
			if err == nil {
				conn.Close()
			}
		}
	}()
	select {
	case made := <-done:
		return made.conn, made.err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// unusable explains a server that answers but will not keep jobs.
func (s Server) unusable(err error) error {
	if isFull(err) {
		return fmt.Errorf("the NATS server at %s has no room in its store: %w; raise its max_file_store, then run the same command to resume", s, err)
	}
	return fmt.Errorf("cannot use JetStream at %s: %w; it needs nats-server 2.9 or later, started with -js", s, err)
}

func processName() string {
	host, _ := os.Hostname()
	return fmt.Sprintf("%s/%d", host, os.Getpid())
}
