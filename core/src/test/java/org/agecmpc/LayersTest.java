package org.agecmpc;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.assignableTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.simpleName;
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
import org.agecmpc.internal.mpc.Fact;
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
            .ensureAllClassesAreContainedInArchitectureIgnoring(simpleName("package-info"));
    for (String name :
        List.of(
            "job",
            "party",
            "dataset",
            "mpc",
            "table",
            "relation",
            "query",
            "sql",
            "sql.syntax",
            "sql.files",
            "matrix",
            "model",
            "survival",
            "study",
            "real",
            "fit",
            "formula",
            "field",
            "coded.code",
            "table.plain",
            "coded.expression",
            "coded.protocol",
            "local",
            "stats",
            "message",
            "disk",
            "exit")) {
      String below = name.equals("table") || name.equals("sql") ? "" : "..";
      layers = layers.layer(name).definedBy("org.agecmpc.internal." + name + below);
    }
    layers
        .layer("api")
        .definedBy("org.agecmpc")
        .whereLayer("field")
        .mayNotAccessAnyLayer()
        .whereLayer("coded.code")
        .mayOnlyAccessLayers("field")
        .whereLayer("table.plain")
        .mayOnlyAccessLayers("field")
        .whereLayer("coded.expression")
        .mayOnlyAccessLayers("table.plain")
        .whereLayer("mpc")
        .mayOnlyAccessLayers("party", "field", "coded.code", "table.plain", "coded.protocol")
        .whereLayer("table")
        .mayNotAccessAnyLayer()
        .whereLayer("dataset")
        .mayOnlyAccessLayers("party", "field", "table", "table.plain", "mpc", "relation")
        .whereLayer("relation")
        .mayOnlyAccessLayers("party", "field", "table", "mpc")
        .whereLayer("matrix")
        .mayOnlyAccessLayers(
            "field", "table.plain", "coded.code", "coded.expression", "mpc", "relation")
        .whereLayer("survival")
        .mayOnlyAccessLayers("party", "mpc", "relation")
        .whereLayer("real")
        .mayOnlyAccessLayers("mpc")
        .whereLayer("model")
        .mayOnlyAccessLayers("party", "table", "mpc", "relation", "stats", "real")
        .whereLayer("fit")
        .mayOnlyAccessLayers("party", "field", "table", "mpc", "relation", "stats", "real", "model")
        .whereLayer("query")
        .mayOnlyAccessLayers(
            "party",
            "field",
            "coded.code",
            "table.plain",
            "coded.expression",
            "coded.protocol",
            "stats",
            "table",
            "mpc",
            "relation",
            "matrix",
            "survival",
            "model",
            "fit")
        .whereLayer("formula")
        .mayOnlyAccessLayers(
            "table",
            "table.plain",
            "relation",
            "stats",
            "model",
            "fit",
            "query",
            "sql",
            "sql.syntax",
            "sql.files")
        .whereLayer("sql.syntax")
        .mayNotAccessAnyLayer()
        .whereLayer("sql.files")
        .mayOnlyAccessLayers("sql.syntax", "table", "table.plain", "dataset")
        .whereLayer("sql")
        .mayOnlyAccessLayers(
            "sql.syntax",
            "party",
            "field",
            "stats",
            "table",
            "table.plain",
            "mpc",
            "relation",
            "dataset",
            "query")
        .whereLayer("study")
        .mayOnlyAccessLayers("relation", "survival", "query", "sql", "stats")
        .whereLayer("stats")
        .mayOnlyAccessLayers("field", "table.plain")
        .whereLayer("party")
        .mayOnlyAccessLayers("field")
        .whereLayer("coded.protocol")
        .mayOnlyAccessLayers("party", "field", "coded.code", "table.plain", "coded.expression")
        .whereLayer("job")
        .mayOnlyAccessLayers(
            "party",
            "field",
            "coded.code",
            "table.plain",
            "coded.expression",
            "coded.protocol",
            "table",
            "mpc",
            "relation",
            "dataset",
            "query",
            "sql",
            "sql.syntax",
            "sql.files",
            "matrix",
            "model",
            "survival",
            "study",
            "fit",
            "formula",
            "stats")
        .whereLayer("local")
        .mayOnlyAccessLayers(
            "party",
            "field",
            "coded.code",
            "table.plain",
            "coded.protocol",
            "job",
            "mpc",
            "dataset",
            "sql.syntax",
            "sql.files")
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
                    ModelSpec.class,
                    FittedModel.class,
                    Regression.Interval.class,
                    GroupTable.class,
                    QueryResult.class,
                    GroupTable.Cell.class,
                    GroupTable.Summary.class)
                .or(belongToAnyOf(BaselineTable.class, SurvivalCurves.class))
                .or(assignableTo(CmpcException.class))
                .or(resideInAPackage("..internal.message")))
        .check(CORE);
  }

  @Test
  void protocolStepsDoNoInputOrOutput() {
    noClasses()
        .that()
        .resideInAnyPackage("..protocol", "..mpc..", "..model", "..fit..", "..real", "..survival")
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

  /** A transcript stops every other opening that a plan does not list. */
  @Test
  void theStepsOfAQueryOpenNothingAsNoise() {
    noClasses()
        .that()
        .resideInAnyPackage("..internal.sql..", "..internal.query", "..internal.relation")
        .or()
        .haveNameMatching(".*\\.(BitRows|OrderStatistics|KeyTerms)")
        .should()
        .accessField(Fact.class, "NOISE")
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
  void coreNeedsOnlyTheJdkUntilAFitIsTestedSqlIsReadOrNoiseIsDrawn() {
    classes()
        .that()
        .doNotHaveSimpleName("WaldTests")
        .and()
        .doNotHaveSimpleName("Tails")
        .and()
        .doNotHaveSimpleName("Laplace")
        .and()
        .haveNameNotMatching(".*\\.sql\\.syntax\\.(Grammar|SelectReader|TermReader)")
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
