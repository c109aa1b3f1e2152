/**
 * Renders results as text, JSON, CSV and HTML.
 * It derives nothing, and keeps users' names inert in every format.
 */
package dev.irqledger.report;
