/**
 * Results as one HTML file that needs no network. Text, tables and bars are written here; the scripts and the style
 * sheet in this package's resources draw the line charts.
 */
@NullMarked
package dev.irqledger.html;

import org.jspecify.annotations.NullMarked;
