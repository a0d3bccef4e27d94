package org.agecmpc;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.assignableTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.regex.Pattern;
import org.agecmpc.internal.party.Committee;
import org.agecmpc.internal.party.Context;
import org.junit.jupiter.api.Test;

class LayersTest {
  private static final JavaClasses CORE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(
              place ->
                  !place.matches(Pattern.compile(".*/agecmpc/(cli|net|internal/(net|formats))/.*")))
          .importPackages("org.agecmpc");

  @Test
  void eachLayerUsesOnlyThoseBelowItAndTheApisVocabulary() {
    var layers =
        layeredArchitecture()
            .consideringOnlyDependenciesInLayers()
            .ensureAllClassesAreContainedInArchitecture();
    for (String name :
        List.of(
            "job",
            "party",
            "mpc",
            "table",
            "relation",
            "query",
            "logistic",
            "field",
            "code",
            "number",
            "expression",
            "protocol",
            "local",
            "stats",
            "message",
            "disk",
            "exit")) {
      layers = layers.layer(name).definedBy("org.agecmpc.internal." + name + "..");
    }
    layers
        .layer("api")
        .definedBy("org.agecmpc")
        .whereLayer("field")
        .mayNotAccessAnyLayer()
        .whereLayer("code")
        .mayOnlyAccessLayers("field")
        .whereLayer("number")
        .mayOnlyAccessLayers("field")
        .whereLayer("expression")
        .mayOnlyAccessLayers("number")
        .whereLayer("mpc")
        .mayOnlyAccessLayers("party", "field", "code", "number", "protocol")
        .whereLayer("table")
        .mayNotAccessAnyLayer()
        .whereLayer("relation")
        .mayOnlyAccessLayers("party", "field", "table", "mpc")
        .whereLayer("logistic")
        .mayOnlyAccessLayers("party", "table", "mpc", "relation", "stats")
        .whereLayer("query")
        .mayOnlyAccessLayers(
            "party",
            "field",
            "code",
            "number",
            "expression",
            "protocol",
            "stats",
            "table",
            "mpc",
            "relation",
            "logistic")
        .whereLayer("stats")
        .mayOnlyAccessLayers("field", "number")
        .whereLayer("party")
        .mayOnlyAccessLayers("field")
        .whereLayer("protocol")
        .mayOnlyAccessLayers("party", "field", "code", "number", "expression")
        .whereLayer("job")
        .mayOnlyAccessLayers(
            "party",
            "field",
            "code",
            "number",
            "expression",
            "protocol",
            "table",
            "mpc",
            "relation",
            "query",
            "logistic",
            "stats")
        .whereLayer("local")
        .mayOnlyAccessLayers("party", "field", "code", "number", "protocol", "job")
        .ignoreDependency(
            alwaysTrue(),
            belongToAnyOf(
                    Matrix.class,
                    Options.class,
                    Exchange.class,
                    Split.class,
                    Statistics.class,
                    Regression.class,
                    LogisticRegression.class,
                    Regression.Interval.class,
                    GroupTable.class,
                    GroupTable.Cell.class,
                    GroupTable.Summary.class)
                .or(assignableTo(CmpcException.class))
                .or(resideInAPackage("..internal.message")))
        .check(CORE);
  }

  @Test
  void protocolStepsDoNoInputOrOutput() {
    noClasses()
        .that()
        .resideInAnyPackage("..protocol", "..mpc..", "..logistic")
        .and()
        .haveNameNotMatching(".*\\.(Uploads|Spill|Scratch)")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.io", "java.net..", "java.nio.file..", "java.nio.channels..")
        .check(CORE);
  }

  @Test
  void onlyTheEvaluatorAndTheCodedEngineSendOrReceive() {
    noClasses()
        .that()
        .resideOutsideOfPackages("..party", "..mpc..", "..protocol", "..local")
        .should()
        .callMethodWhere(
            target(owner(assignableTo(Context.class).or(assignableTo(Committee.class))))
                .and(target(nameMatching("send|offer|receive|gather"))))
        .check(CORE);
  }

  @Test
  void onlyTheVectorKernelTouchesTheIncubatingModule() {
    noClasses()
        .that()
        .haveSimpleNameNotStartingWith("Vector")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("jdk.incubator..")
        .check(CORE);
  }

  @Test
  void coreNeedsOnlyTheJdkUntilAFitIsTested() {
    classes()
        .that()
        .doNotHaveSimpleName("WaldTests")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "org.agecmpc..",
            "java..",
            "javax.crypto..",
            "jdk..",
            "com.sun.management",
            "org.jspecify..",
            "")
        .check(CORE);
  }
}
