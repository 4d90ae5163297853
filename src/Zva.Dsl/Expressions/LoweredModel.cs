using Zva.Dsl.Text;

namespace Zva.Dsl.Expressions;

/// <summary>
/// A model as bounded integer variables and guarded commands. Lists are in the order of the text unless they say otherwise.
/// </summary>
/// <param name="Name">The name after <c>model</c>, with its dotted prefix.</param>
/// <param name="Span">Where that name is written.</param>
internal sealed record LoweredModel(string Name, SourceSpan Span)
{
    public IReadOnlyList<ModelParameter> Parameters { get; init; } = [];

    /// <summary>The parameters and constants, with any values that were given in place of the text's.</summary>
    public IReadOnlyList<ShownValue> Values { get; init; } = [];

    /// <summary>The same parameters, each after those that its default reads.</summary>
    public IReadOnlyList<ModelParameter> ParametersByDependency { get; init; } = [];

    /// <summary>The distribution of each uncertain parameter, by its name.</summary>
    public IReadOnlyDictionary<string, Law> Spreads { get; init; } = new Dictionary<string, Law>();

    /// <summary>What the parameters' values must meet. Check these before evaluating anything else.</summary>
    public IReadOnlyList<Requirement> Requirements { get; init; } = [];

    public IReadOnlyList<VariableFamily> Variables { get; init; } = [];

    /// <summary>The names of the nodes that links join.</summary>
    public IReadOnlyList<string> Nodes { get; init; } = [];

    /// <summary>Every definition, each after those that it reads.</summary>
    public IReadOnlyList<Definition> Definitions { get; init; } = [];

    /// <summary>The failure predicate, which is one of <see cref="Definitions"/>, or null without a <c>down when</c>.</summary>
    public Definition? Down { get; init; }

    /// <summary>The transitions. A static model has none.</summary>
    public IReadOnlyList<CommandFamily> Commands { get; init; } = [];

    public IReadOnlyList<ModelMeasure> Measures { get; init; } = [];

    /// <summary>The <c>estimator</c> declarations.</summary>
    public IReadOnlyList<ModelEstimator> Estimators { get; init; } = [];

    /// <summary>One estimator for each extra text given to the compiler, in that order. Their spans point into those texts.</summary>
    public IReadOnlyList<ModelEstimator> ExtraEstimators { get; init; } = [];

    public bool IsStatic { get; init; }

    /// <summary>Whether the text uses a unit of time, so that its times are hours.</summary>
    public bool UsesTimeUnits { get; init; }

    public bool HasClocks => Commands.Any(command => command.Clock is not null);

    public ModelParameter? Rarity => Parameters.FirstOrDefault(parameter => parameter.IsRarity);
}

/// <summary>A parameter or a constant, with its value as a number and in its own units.</summary>
internal sealed record ShownValue(string Name, bool IsConstant, bool IsWhole, bool IsGiven, double Value, string Text);

/// <summary>A rule for the parameters' values, checked once, or once for each index.</summary>
/// <param name="Index">The index of the family that it is about, if the expressions read it.</param>
/// <param name="Holds">The condition.</param>
/// <param name="Rule">What is required, as in "The size of crew Shop must be at least 0".</param>
/// <param name="Value">The number to show where it does not hold.</param>
/// <param name="Span">Where that number is written.</param>
internal sealed record Requirement(LoopIndex? Index, Expr Holds, string Rule, Expr Value, SourceSpan Span);

/// <summary>One guarded command, or one for each index.</summary>
/// <param name="Name">An identifier, unique among the model's commands, as in <c>DiskFails</c> or <c>Surge</c>.</param>
/// <param name="Label">The display name: <c>Disk(3) fails</c>, <c>Disk(3) is repaired</c>, <c>Surge</c>.</param>
/// <param name="Index">Its index, if it is a family.</param>
/// <param name="Guard">Where it is enabled. The rate, the order and the updates may be evaluated only there.</param>
/// <param name="Rate">Its whole rate, with the number of units already multiplied in.</param>
/// <param name="Updates">What it writes: at least one variable, and none twice. Every value reads the old state.</param>
/// <param name="IsFailure">Whether failure biasing treats it as a failure.</param>
/// <param name="Span">Where its clause is written.</param>
/// <param name="Text">Its clause or declaration as written, on one line.</param>
internal sealed record CommandFamily(
    string Name, Label Label, LoopIndex? Index, Expr Guard, Expr Rate, IReadOnlyList<Update> Updates, bool IsFailure, SourceSpan Span,
    string Text)
{
    /// <summary>The order b of its rate a·ε^b. It is the constant 0 without a rarity parameter.</summary>
    public Expr Order { get; init; } = Make.Zero;

    /// <summary>
    /// For repairs by priority: a rate that favours no member, and that has the same total if the members are otherwise alike.
    /// </summary>
    public Expr? EvenRate { get; init; }

    /// <summary>1 or -1 if its one update only adds this and its guard keeps the variable in range, and otherwise 0.</summary>
    public int Step { get; init; }

    /// <summary>Its clock, if its time is not exponential. The rate is then the total speed, times the probability of an outcome.</summary>
    public Clock? Clock { get; init; }

    /// <summary>Whether it takes no time. The rate is then the probability of its outcome.</summary>
    public bool IsInstant { get; init; }

    /// <summary>Whether it fails or repairs units that depend on nothing else, except on others of the kind through a shared crew.</summary>
    public bool IsFree { get; init; }

    /// <summary>The number of members.</summary>
    public int Count => Index?.Count ?? 1;
}

/// <summary>
/// The new value of a variable, an integer that may be out of its range. The target's index is in range for every member.
/// </summary>
internal sealed record Update(VariableRef Target, Expr Value);
