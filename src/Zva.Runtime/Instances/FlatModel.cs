using Zva.Chains;
using Zva.CompilerServices;

namespace Zva.Instances;

/// <summary>A command with its text. Each of its values belongs to the variable in the same place of its writes.</summary>
internal sealed record Rule(string Name, bool IsFailure, Place Place, Expression Guard, Expression Rate, int[] Writes, Expression[] Values)
{
    /// <inheritdoc cref="Command.Step"/>
    public int Step { get; init; }

    public Expression Order { get; init; } = Trees.Zero;

    /// <summary>The members that it stands for, if they are several.</summary>
    public MemberClass? Class { get; init; }

    public Clock? Clock { get; init; }

    public Instant? Instant { get; init; }

    /// <inheritdoc cref="CommandRow.IsFree"/>
    public bool IsFree { get; init; }

    /// <summary>The trees that decide what it does.</summary>
    public Expression[] Parts => [Guard, Rate, .. Values];

    public Rule Rewrite(Func<Expression, Expression> rewrite) => this with
    {
        Guard = rewrite(Guard),
        Rate = rewrite(Rate),
        Values = Array.ConvertAll(Values, rewrite.Invoke),
        Clock = Clock?.Rewrite(rewrite),
    };
}

/// <summary>A model without families. It is a chain once no variable stands for a class.</summary>
/// <param name="Variables">Its variables.</param>
/// <param name="Rules">Its commands.</param>
/// <param name="Asked">Its conditions and formulas, by number.</param>
internal sealed record FlatModel(Variable[] Variables, Rule[] Rules, Expression[] Asked)
{
    public DerivedRow[] Derived { get; init; } = [];

    public Link[] Links { get; init; } = [];

    public double? Rarity { get; init; }

    public int[] Start => Array.ConvertAll(Variables, variable => variable.Initial);

    public bool HasClasses =>
        Array.Exists(Variables, variable => variable.Class is not null) || Array.Exists(Rules, rule => rule.Class is not null);

    public FlatModel Rewrite(Func<Expression, Expression> rewrite) =>
        this with { Rules = [.. Rules.Select(rule => rule.Rewrite(rewrite))], Asked = Array.ConvertAll(Asked, rewrite.Invoke) };

    /// <summary>The chain whose kernel evaluates the trees.</summary>
    public Chain Interpret(IEnumerable<int>? measured = null) => Compounds.Of(new TreeKernel(this), Describe(measured));

    /// <param name="measured">The numbers of what the measures read, if that is not all that is asked.</param>
    public Description Describe(IEnumerable<int>? measured)
    {
        var reads = new Reads(hasDerived: Derived.Length > 0);
        var commands = Array.ConvertAll(Rules, rule =>
            new Command(rule.Name, rule.IsFailure, rule.Place, reads.Of([rule.Order, .. rule.Parts]), rule.Writes, rule.Step)
            {
                Clock = rule.Clock,
                Instant = rule.Instant,
            });
        return new(Variables, Array.ConvertAll(Derived, row => reads.Of(row.Shared.Operands)), commands, Links, Rarity)
        {
            Expressions = () =>
            {
                var forms = new NormalForms();
                return
                [
                    .. Rules.Select(rule => Array.ConvertAll(rule.Step == 0 ? rule.Parts : [rule.Guard, rule.Rate], forms.Of)),
                    [.. (measured?.Select(number => Asked[number]) ?? Asked).Select(forms.Of)],
                ];
            },
        };
    }

    /// <summary>The model of some variables and rules, which read and write no others, for some other questions.</summary>
    public FlatModel Part(IReadOnlyList<int> variables, IEnumerable<Rule> rules, params Expression[] asked)
    {
        var slots = new Dictionary<int, Expression>();
        foreach (int variable in variables)
        {
            slots[variable] = Trees.Variable(slots.Count, Variables[variable].Class);
        }

        var rewrite = Trees.Rewriter(part => part.Operation switch
        {
            Operation.Variable => slots[part.Slot],
            Operation.Working => Trees.Working(slots[part.Slot], part.Value),
            _ => null,
        });
        return new(
            [.. variables.Select(variable => Variables[variable])],
            [.. rules.Select(rule => rule.Rewrite(rewrite) with { Writes = Array.ConvertAll(rule.Writes, slot => slots[slot].Slot) })],
            Array.ConvertAll(asked, rewrite.Invoke));
    }
}
