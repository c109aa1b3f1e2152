package dev.irqledger.agent.options;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.irqledger.agent.options.AgentOptions.Recorder;
import dev.irqledger.agent.options.AgentOptions.Source;
import java.time.Duration;
import java.time.Instant;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.NotEmpty;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AgentOptionsTest {
    @Test
    void pidAndTimeAreFilledIn() {
        AgentOptions options = AgentOptions.parse("file=%p-%t-%%p-%x%");

        assertThat(options.expanded(42, Instant.parse("2026-01-02T03:04:05.678Z"))
                        .file())
                .isEqualTo("42-20260102T030405Z-%p-%x%");
    }

    @Test
    void namesAndDefaultsNeverChange() {
        assertThat(AgentOptions.NAMES)
                .containsExactly("file", "interval", "source", "recorder", "prometheus", "maxsize", "maxtotal");
        assertThat(AgentOptions.parse(null))
                .isEqualTo(AgentOptions.parse(""))
                .hasToString("file=irqledger-%p.jsonl,interval=100ms,source=auto,recorder=spawn");
    }

    @Test
    void everyOptionIsRead() {
        AgentOptions options = AgentOptions.parse(
                "file=a\\,b=c.jsonl.gz,interval=1.5s,source=ebpf,recorder=none,prometheus=9464,maxsize=64m,maxtotal=1G");

        assertThat(options)
                .isEqualTo(new AgentOptions(
                        "a,b=c.jsonl.gz",
                        Duration.ofMillis(1500),
                        Source.EBPF,
                        Recorder.NONE,
                        new Endpoint("127.0.0.1", 9464),
                        64 << 20,
                        1 << 30));
        assertThat(AgentOptions.parse("prometheus=[::1]:80").prometheus()).isEqualTo(new Endpoint("::1", 80));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            fiel=x                     | unknown option 'fiel'; the options are file, interval
            file                       | option file has no value
            file=a,file=b              | option file is given twice
            interval=100               | option interval: '100' is not a duration
            interval=-1s               | is not a duration
            interval=9ms               | between 10ms and 1h
            interval=99999999999999h   | too large
            source=perf                | 'perf' is not one of auto, proc, ebpf
            recorder=yes               | 'yes' is not one of spawn, none
            prometheus=70000           | is not [host:]port
            prometheus=::1:80          | is not [host:]port
            maxsize=1x                 | is not a size
            maxsize=10                 | at least 4k
            maxtotal=1g                | maxtotal needs a maxsize
            maxsize=2m,maxtotal=1m     | maxtotal needs a maxsize that is no larger
            """)
    void aMistakeIsNamed(String text, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> AgentOptions.parse(text))
                .withMessageContaining(message);
    }

    @Property(seed = "1")
    void optionsSurviveBeingWrittenOut(
            @ForAll @NotEmpty @Chars({',', '\\', '=', ' ', '%', 'a', 'é'}) String file,
            @ForAll @LongRange(min = 10_000_000, max = 3_600_000_000_000L) long intervalNs,
            @ForAll Source source,
            @ForAll @LongRange(min = 4096, max = Long.MAX_VALUE) long size) {
        AgentOptions options = new AgentOptions(
                file, Duration.ofNanos(intervalNs), source, Recorder.SPAWN, new Endpoint("::", 1), size, size);

        assertThat(AgentOptions.parse(options.toString())).isEqualTo(options);
    }

    @Property(seed = "2")
    void anyTextIsParsedOrRefusedWithAMessage(@ForAll("nearlyOptions") String text) {
        AgentOptions options;
        try {
            options = AgentOptions.parse(text);
        } catch (IllegalArgumentException e) {
            assertThat(e)
                    .isExactlyInstanceOf(IllegalArgumentException.class)
                    .message()
                    .isNotBlank();
            return;
        }
        assertThat(AgentOptions.parse(options.toString())).isEqualTo(options);
    }

    @Provide
    Arbitrary<String> nearlyOptions() {
        Arbitrary<String> value =
                Arbitraries.strings().withChars("0123456789.:[]msk\\,-").ofMaxLength(6);
        return Arbitraries.of(AgentOptions.NAMES)
                .flatMap(name -> value.map(text -> name + "=" + text))
                .list()
                .ofMaxSize(2)
                .map(items -> String.join(",", items));
    }
}
