package dev.irqledger.benchmarks;

import dev.irqledger.units.Figures;
import java.util.Collection;
import org.openjdk.jmh.util.ListStatistics;

/** The mean of repeated measurements, with the half-width of its 95% confidence interval. */
public record Mean(double value, double error) {
    public static Mean of(Collection<Double> measurements) {
        ListStatistics statistics = new ListStatistics();
        measurements.forEach(statistics::addValue);
        return new Mean(statistics.getMean(), statistics.getMeanErrorAt(0.95));
    }

    /** {@code 12.3 +- 0.4}; under three measurements give no interval. */
    public String format(int decimals) {
        return Figures.decimal(value, decimals)
                + (Double.isNaN(error) ? "" : " +- " + Figures.decimal(error, decimals));
    }
}
