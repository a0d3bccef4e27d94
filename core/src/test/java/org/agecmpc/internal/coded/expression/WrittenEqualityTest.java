package org.agecmpc.internal.coded.expression;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.agecmpc.internal.party.PartyId;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Products that pass for equal are computed once, so no component may be overlooked. */
class WrittenEqualityTest {
  private static final Linear FORM = Linear.of(new Atom.Ones(), false, 1, 1);
  private static final Map<Class<?>, List<?>> TWO_VALUES =
      Map.of(
          int.class, List.of(1, 2),
          boolean.class, List.of(false, true),
          BigDecimal.class, List.of(BigDecimal.ONE, BigDecimal.TEN),
          Atom.class, List.of(new Atom.Input(1), new Atom.Held(1)),
          List.class, List.of(List.of(), FORM.terms()),
          Linear.class, List.of(FORM, FORM.times(BigDecimal.TEN)),
          PartyId.Role.class, List.of(PartyId.Role.SOURCE, PartyId.Role.WORKER));

  private static Object build(Class<?> type, int changed) throws ReflectiveOperationException {
    Class<?>[] types =
        Arrays.stream(type.getRecordComponents())
            .map(RecordComponent::getType)
            .toArray(Class<?>[]::new);
    Object[] values = new Object[types.length];
    Arrays.setAll(values, k -> TWO_VALUES.get(types[k]).get(k == changed ? 1 : 0));
    return type.getConstructor(types).newInstance(values);
  }

  @ParameterizedTest
  @ValueSource(
      classes = {
        Product.class,
        Linear.class,
        Term.class,
        Atom.Input.class,
        Atom.OwnProduct.class,
        Atom.Ones.class,
        Atom.Held.class,
        PartyId.class
      })
  void everyComponentCounts(Class<?> type) throws ReflectiveOperationException {
    Object first = build(type, -1);
    assertThat(first).isEqualTo(build(type, -1)).hasSameHashCodeAs(build(type, -1));
    assertThat(first).isNotEqualTo(new Atom.Identity());
    for (int changed = 0; changed < type.getRecordComponents().length; changed++) {
      assertThat(first).isNotEqualTo(build(type, changed));
    }
  }
}
