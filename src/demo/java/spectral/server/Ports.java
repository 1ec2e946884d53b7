package spectral.server;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;

/** A server's two loopback ports. */
record Ports(int bolt, int http) {
    static final String HOST = "127.0.0.1";

    static Ports free() throws IOException {
        InetAddress host = InetAddress.getAllByName(HOST)[0];
        try (ServerSocket bolt = new ServerSocket(0, 1, host);
                ServerSocket http = new ServerSocket(0, 1, host)) {
            return new Ports(bolt.getLocalPort(), http.getLocalPort());
        }
    }
}
