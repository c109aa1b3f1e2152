package dev.irqledger.record;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class QueueForecastTest {
    private final QueueForecast forecast = new QueueForecast();

    @Test
    void readersThatKeepUpAreCheckedAtEveryTenthSample() {
        assertThat(listings(25, 0)).containsExactly(10, 20);
    }

    @Test
    void aQueueThatGrowsSlowlyIsFoundAtSixteenPackets() {
        assertThat(listings(5, 4)).containsExactly(4);
    }

    @Test
    void aDropIsLookedIntoAtOnce() {
        forecast.observe(0, 1);

        assertThat(forecast.worthListing()).isTrue();
    }

    @Test
    void aQueueIsFollowedUntilItIsGone() {
        forecast.listed(true);

        assertThat(listings(5, 0)).containsExactly(1);
    }

    /** The samples at which the sockets are listed, and found empty. */
    private List<Integer> listings(int samples, long unreadInEach) {
        List<Integer> listings = new ArrayList<>();
        for (int sample = 1; sample <= samples; sample++) {
            forecast.observe(unreadInEach, 0);
            if (forecast.worthListing()) {
                listings.add(sample);
                forecast.listed(false);
            }
        }
        return listings;
    }
}
