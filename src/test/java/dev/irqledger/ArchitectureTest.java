package dev.irqledger;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.irqledger.accounting.InterruptAccount;
import dev.irqledger.accounting.InterruptsPerTick;
import dev.irqledger.scheduling.WaiterHeap;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("/shaded/"))
            .importPackages("dev.irqledger");

    private static final String[] PURE = packages("accounting", "scheduling", "sim");

    @Test
    void packagesFormNoCycle() {
        slices().matching("dev.irqledger.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void theModelKnowsNoFileNoNetworkAndNoOtherPackage() {
        noClasses()
                .that()
                .resideInAnyPackage(PURE)
                .should()
                .dependOnClassesThat(resideInAnyPackage("java.io..", "java.nio..", "java.net..", "dev.irqledger..")
                        .and(not(resideInAnyPackage(PURE))))
                .check(CLASSES);
    }

    @Test
    void theModelReadsNoClock() {
        noClasses()
                .that()
                .resideInAnyPackage(PURE)
                .should()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .dependOnClassesThat()
                .resideInAPackage("java.time..")
                .check(CLASSES);
    }

    @Test
    void whatWorksOnStoredFilesNeedsNoLinux() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        packages("input", "trace", "ledger", "diagnose", "capture", "scenario", "replay", "paper"))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(packages("host", "record"))
                .check(CLASSES);
    }

    @Test
    void onlyTheHostProbeCallsNativeCode() {
        noClasses()
                .that()
                .resideOutsideOfPackages(packages("host"))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("com.sun.jna..", "oshi..")
                .check(CLASSES);
    }

    @Test
    void theLedgerAndTheSimulatorShareTheirAccounting() {
        assertThat(users(InterruptAccount.class)).contains("dev.irqledger.ledger", "dev.irqledger.sim");
        assertThat(users(InterruptsPerTick.class)).contains("dev.irqledger.ledger", "dev.irqledger.sim");
    }

    @Test
    void theSimulatorAndEnforceShareTheirScheduling() {
        assertThat(users(WaiterHeap.class)).contains("dev.irqledger.sim", "dev.irqledger.enforce");
    }

    private static List<String> users(Class<?> type) {
        return CLASSES.get(type).getAccessesToSelf().stream()
                .map(access -> access.getOriginOwner().getPackageName())
                .toList();
    }

    private static String[] packages(String... names) {
        return Stream.of(names).map(name -> "dev.irqledger." + name + "..").toArray(String[]::new);
    }
}
