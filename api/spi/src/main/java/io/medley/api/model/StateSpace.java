package io.medley.api.model;

import java.util.AbstractList;
import java.util.List;

/** Injected into all but models: what the rows of an ensemble mean. */
public final class StateSpace {
  private final Variables variables;
  private final List<Parameter> parameters;
  private final List<Parameter> estimated;

  /** Describes a model's variables and all its parameters, fixed or estimated. */
  public StateSpace(Variables variables, List<Parameter> parameters) {
    this.variables = variables;
    this.parameters = List.copyOf(parameters);
    this.estimated = parameters.stream().filter(Parameter::isEstimated).toList();
  }

  /** Returns the model's variables: the first rows. */
  public Variables variables() {
    return variables;
  }

  /** Returns the model's parameters, fixed or estimated. */
  public List<Parameter> parameters() {
    return parameters;
  }

  /**
   * Returns the parameters whose rows follow the variables'. They have no location, and a filter
   * neither tapers nor inflates them.
   */
  public List<Parameter> estimated() {
    return estimated;
  }

  /** Returns n, the number of variables and estimated parameters. */
  public int dimension() {
    return variables.size() + estimated.size();
  }

  /** Returns the name of each row. */
  public List<String> names() {
    return new AbstractList<>() {
      @Override
      public String get(int row) {
        int parameter = row - variables.size();
        return parameter < 0 ? variables.names().get(row) : estimated.get(parameter).name();
      }

      @Override
      public int indexOf(Object name) {
        int row = variables.names().indexOf(name);
        for (int k = 0; row < 0 && k < estimated.size(); k++) {
          row = estimated.get(k).name().equals(name) ? variables.size() + k : -1;
        }
        return row;
      }

      @Override
      public int size() {
        return dimension();
      }
    };
  }
}
