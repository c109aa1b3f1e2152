package dev.irqledger.system.findings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.irqledger.lab.DemoApp;
import dev.irqledger.lab.Rig;
import dev.irqledger.ledger.Ledger;
import dev.irqledger.ledger.SocketLine;
import dev.irqledger.system.harness.Jars;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DuckDbIT {
    @TempDir
    Path folder;

    /** The folder holds a real trace with a torn last line, and the same as another host's, compressed. */
    @Test
    void theManualsQueryGivesTheReportsCountsForEachHost() throws IOException, SQLException {
        Path trace = Files.createDirectory(folder.resolve("traces")).resolve("run.jsonl");
        Ledger ledger;
        try (Rig rig = Rig.onLoopback()) {
            DemoApp sender = rig.sender();
            RecordedServer server = RecordedServer.start(rig, trace, "source=auto", "--rcvbuf 4096 --work-us 500");
            server.receive(sender, "--count 1000 --rate 5000");
            ledger = server.finish().ledger();
        }
        String host = ledger.header().host().name();
        try (OutputStream copy = new GZIPOutputStream(Files.newOutputStream(trace.resolveSibling("other.jsonl.gz")))) {
            copy.write(Files.readString(trace)
                    .replace("{\"name\":\"" + host + "\"", "{\"name\":\"elsewhere\"")
                    .getBytes(UTF_8));
        }
        Files.writeString(trace, "{\"type\":\"sample\",\"rea", StandardOpenOption.APPEND);

        SocketLine socket = ledger.sockets().get(0);
        String counts = " " + socket.localPort() + " " + socket.received() + " " + socket.dropped();
        assertThat(socket.dropped()).isPositive();
        assertThat(query()).containsExactlyInAnyOrder(host + counts, "elsewhere" + counts);
    }

    private List<String> query() throws IOException, SQLException {
        List<String> rows = new ArrayList<>();
        try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
                Statement statement = duck.createStatement()) {
            statement.execute("SET autoinstall_known_extensions = false; SET file_search_path = '" + folder + "'");
            ResultSet row = statement.executeQuery(Files.readString(Jars.ROOT.resolve("docs/monitoring/drops.sql")));
            while (row.next()) {
                rows.add(row.getString("host") + " " + row.getInt("port") + " " + row.getLong("received") + " "
                        + row.getLong("dropped"));
            }
        }
        return rows;
    }
}
