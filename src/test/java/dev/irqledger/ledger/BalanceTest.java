package dev.irqledger.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import dev.irqledger.trace.RandomRecording;
import dev.irqledger.trace.Source;
import java.util.function.ToLongFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;

/** What holds for any recording, to the nanosecond. */
@PropertyDefaults(tries = 150)
class BalanceTest {
    @Property(seed = "1")
    void allThatWasPaidWasCausedOrIsUnattributed(@ForAll long seed, @ForAll Source source) {
        Ledger ledger = ledger(seed, source, new Bookkeeper());
        Balance books = ledger.balance();

        assertThat(books.totalNs())
                .isPositive()
                .isEqualTo(books.bottomHalfNs() + books.topHalfNs() + books.entryNs())
                .isEqualTo(sum(ledger, ThreadLine::paidNs)
                        + books.paidByOtherProcessesNs()
                        + books.paidByKernelThreadsNs()
                        + books.paidByIdleNs())
                .isEqualTo(sum(ledger, ThreadLine::causedNs) + books.causedUnreadNs() + books.unattributedNs())
                .isEqualTo(ledger.sockets().stream()
                                .mapToLong(SocketLine::causedNs)
                                .sum()
                        + books.unattributedNs());
    }

    @Property(seed = "2")
    void noFigureIsNegativeAndNoPartExceedsItsWhole(@ForAll long seed, @ForAll Source source) {
        Ledger ledger = ledger(seed, source, new Bookkeeper());

        assertThat(ledger.threads()).allSatisfy(thread -> {
            assertThat(thread.paidForOthersNs()).isBetween(0L, thread.paidNs());
            assertThat(thread.billedNs()).isBetween(0L, Math.min(thread.paidNs(), thread.linuxNs()));
            assertThat(thread.correctedNs()).isEqualTo(thread.linuxNs() - thread.billedNs() + thread.causedNs());
            assertThat(thread.iaNs()).isNotNegative();
        });
        assertThat(ledger.transfers().stream().mapToLong(Transfer::ns).sum())
                .isBetween(0L, ledger.balance().totalNs() - ledger.balance().unattributedNs());
    }

    @Property(seed = "3")
    void foldingEndedThreadsAndClosedSocketsChangesNoTotal(@ForAll long seed, @ForAll Source source) {
        Ledger whole = ledger(seed, source, new Bookkeeper());

        Ledger folded = ledger(seed, source, Bookkeeper.live(interval -> {}));

        assertThat(folded.threads()).hasSizeLessThan(whole.threads().size());
        assertThat(folded.balance()).isEqualTo(whole.balance());
        assertThat(sum(folded, ThreadLine::datagrams)).isEqualTo(sum(whole, ThreadLine::datagrams));
        assertThat(sum(folded, ThreadLine::linuxNs)).isEqualTo(sum(whole, ThreadLine::linuxNs));
    }

    private static Ledger ledger(long seed, Source source, Bookkeeper bookkeeper) {
        RandomRecording.play(seed, source, 30, bookkeeper);
        return bookkeeper.ledger();
    }

    private static long sum(Ledger ledger, ToLongFunction<ThreadLine> figure) {
        return ledger.threads().stream().mapToLong(figure).sum();
    }
}
