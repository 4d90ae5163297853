using System.ComponentModel;
using Zva.Chains;

namespace Zva.CompilerServices;

/// <summary>Collects the description of one model, for one choice of its parameters.</summary>
/// <remarks>Code from earlier generators calls it. The present one writes a table for <see cref="CompiledModel"/>.</remarks>
/// <param name="usesTimeUnits">Whether the model's text uses a unit of time, so that its times are hours.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ModelBuilder(bool usesTimeUnits)
{
    private readonly List<Variable> variables = [];
    private readonly List<Slots> derived = [];
    private readonly List<Command> commands = [];
    private readonly List<Link> links = [];
    private Func<IReadOnlyList<Expression[]>>? expressions;

    /// <summary>Refuses parameter values that make no sense, such as a negative crew size.</summary>
    /// <param name="holds">Whether the value is acceptable.</param>
    /// <param name="rule">What is required, as in "The size of crew Shop must be at least 0".</param>
    /// <param name="value">The value found.</param>
    /// <param name="place">Where the expression is written.</param>
    /// <exception cref="ModelException">The value is not acceptable.</exception>
    public static void Require(bool holds, string rule, double value, Place place)
    {
        if (!holds)
        {
            throw Errors.BadSetting(rule, value, place);
        }
    }

    /// <summary>Adds a variable.</summary>
    /// <param name="name">How the model reads it, as in <c>Disk(3).failed</c>.</param>
    /// <param name="family">A number that the variables of one declaration share.</param>
    /// <param name="low">Its least value.</param>
    /// <param name="high">Its greatest value.</param>
    /// <param name="initial">Its value at the start.</param>
    /// <param name="unreliability">In a static model, the probability that each of its <paramref name="high"/> units is failed.</param>
    public void Variable(string name, int family, int low, int high, int initial, double unreliability = 0) =>
        variables.Add(new(name, family, low, high, initial, unreliability));

    /// <summary>Adds a slot that <see cref="IKernel.Derive"/> fills, such as the number of failed units that a crew has.</summary>
    /// <param name="reads">The variables and earlier derived slots that it reads.</param>
    public void Derived(Slots reads) => derived.Add(reads);

    /// <summary>Adds a guarded command.</summary>
    /// <param name="name">The transition in the model's own words, as in <c>Disk(3) fails</c> or <c>Surge</c>.</param>
    /// <param name="isFailure">Whether failure biasing treats it as a failure.</param>
    /// <param name="place">Where its clause is written.</param>
    /// <param name="reads">Every slot that its guard, rate and updates may read.</param>
    /// <param name="writes">The variables that it writes, each once, in the order of <see cref="IKernel.Update"/>.</param>
    /// <param name="step">If not 0, the command only adds this to its one variable, and its guard keeps that in range.</param>
    public void Command(string name, bool isFailure, Place place, Slots reads, int[] writes, int step = 0) =>
        commands.Add(new(name, isFailure, place, reads, writes, step));

    /// <summary>Gives the commands as trees, from which the default estimator proves which variables are alike.</summary>
    /// <param name="build">
    /// Lists each command's guard and rate, and then its new values unless it has a step. A last list holds the conditions and rates of the
    /// measures. It is called on demand.
    /// </param>
    public void Expressions(Func<IReadOnlyList<Expression[]>> build) => expressions = build;

    /// <summary>Declares that a variable is 1 while the link between two nodes, numbered from 0, is failed.</summary>
    public void Link(int variable, int node, int otherNode) => links.Add(new(variable, node, otherNode));

    /// <summary>Joins the description with its code.</summary>
    /// <param name="kernel">The code.</param>
    /// <param name="hasRarity">Whether the model has a rarity parameter.</param>
    /// <param name="rarity">Its value.</param>
    public CompiledModel Build<TKernel>(TKernel kernel, bool hasRarity, double rarity)
        where TKernel : struct, IKernel
    {
        var description = new Description([.. variables], [.. derived], [.. commands], [.. links], hasRarity ? rarity : null);
        return new(new Chain<TKernel>(kernel, description with { Expressions = expressions }), usesTimeUnits);
    }
}
