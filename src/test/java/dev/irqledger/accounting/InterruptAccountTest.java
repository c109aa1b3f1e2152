package dev.irqledger.accounting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class InterruptAccountTest {
    private static final long TICK_NS = 10_000_000;

    private static InterruptsPerTick perTick(long n) {
        var perTick = new InterruptsPerTick(TICK_NS, 0.5);
        perTick.observe(n, TICK_NS);
        return perTick;
    }

    @Test
    void followsThePapersWorkedExample() {
        int[] running = {1, 2, 3, 4, 4, 2, 1, 3};
        int[] handled = {3, 1, 2, 3, 4, 2, 2, 3};
        int[] own = {2, 1, 2, 1, 0, 2, 4, 4};
        List<InterruptAccount> accounts =
                Stream.generate(InterruptAccount::new).limit(4).toList();
        long[] balances = new long[running.length];
        for (int tick = 0; tick < running.length; tick++) {
            InterruptAccount account = accounts.get(running[tick] - 1);
            account.caused(own[tick]);
            assertThat(account.settle(handled[tick], perTick(1000))).isZero();
            balances[tick] = account.unsettled();
        }
        assertThat(balances).containsExactly(-1, 0, 0, -2, -6, 0, 1, 1);
    }

    @Test
    void refundsAnOverchargedTaskAndStops() {
        var account = new InterruptAccount();
        assertThat(account.settle(25, perTick(10))).isEqualTo(-2);
        assertThat(account.unsettled()).isEqualTo(-5);
    }

    @Property(seed = "2006", tries = 200)
    void settlesExactlyAsThePapersLoop(
            @ForAll List<@IntRange(min = -500, max = 500) Integer> changes,
            @ForAll @IntRange(min = 1, max = 60) int n) {
        var account = new InterruptAccount();
        long x = 0;
        long systemTicks = 0;
        for (int change : changes) {
            account.caused(Math.max(change, 0));
            account.settle(Math.max(-change, 0), perTick(n));
            x += change;
            while (Math.abs(x) >= n) {
                long s = Long.signum(x);
                systemTicks += s;
                x -= s * n;
            }
            assertThat(account.unsettled()).isEqualTo(x);
            assertThat(account.movedTicks()).isEqualTo(systemTicks);
        }
    }

    @Property(seed = "2006", tries = 200)
    void whatOneTaskIsRefundedAnotherOwes(@ForAll List<@IntRange(max = 9999) Integer> ticks) {
        List<InterruptAccount> accounts =
                Stream.generate(InterruptAccount::new).limit(4).toList();
        for (int tick : ticks) {
            int packets = tick / 16;
            accounts.get(tick % 4).caused(packets);
            accounts.get(tick / 4 % 4).settle(packets, perTick(37));
        }
        assertThat(accounts.stream()
                        .mapToLong(a -> 37 * a.movedTicks() + a.unsettled())
                        .sum())
                .isZero();
    }

    @Test
    void smoothsTheNumberOfBottomHalvesInATick() {
        var perTick = new InterruptsPerTick(TICK_NS, 0.25);
        perTick.observe(10, 100_000);
        perTick.observe(0, 0);
        perTick.observe(10, 50_000);
        assertThat(perTick.value()).isEqualTo(1250);
        assertThat(perTick.worthNs(-125)).isEqualTo(-1_000_000);
    }

    @Test
    void settlesNothingBeforeABottomHalfHasBeenTimed() {
        var account = new InterruptAccount();
        account.caused(1_000_000);
        assertThat(account.settle(0, new InterruptsPerTick(TICK_NS, 0.5))).isZero();
    }

    @Test
    void refusesAGainOutsideZeroToOne() {
        assertThatIllegalArgumentException().isThrownBy(() -> new InterruptsPerTick(TICK_NS, 1));
    }
}
