package dev.irqledger.agent.options;

/** Where metrics are served. The host stays text, so that the application's JVM never looks a name up. */
public record Endpoint(String host, int port) {
    private static final String LOOPBACK = "127.0.0.1";
    private static final int MAX_PORT = 65_535;

    /** Parses {@code [host:]port}. An IPv6 address goes in brackets; without a host, loopback is meant. */
    public static Endpoint parse(String text) {
        int colon = text.lastIndexOf(':');
        String host = colon < 0 ? LOOPBACK : text.substring(0, colon);
        boolean bracketed = host.startsWith("[") && host.endsWith("]");
        if (bracketed) {
            host = host.substring(1, host.length() - 1);
        }
        int port = port(text.substring(colon + 1));
        if (port < 1 || port > MAX_PORT || host.isBlank() || (host.contains(":") && !bracketed)) {
            throw new IllegalArgumentException(
                    "'" + text + "' is not [host:]port; write it as 9464, 0.0.0.0:9464 or [::1]:9464");
        }
        return new Endpoint(host, port);
    }

    private static int port(String text) {
        try {
            return Integer.parseInt(text);
        } catch (NumberFormatException e) {
            return -1;
        }
    }

    @Override
    public String toString() {
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }
}
