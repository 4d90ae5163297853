using Zva.Compiler.Diagnostics;

namespace Zva.Compiler.Import.Galileo;

internal enum Kind
{
    Event,
    And,
    Or,
    Vote,
    Pand,
    Por,
    Spare,
    Dependency,
    Sequence,
    Mutex,
    Inspection,
}

/// <summary>A word of a file.</summary>
internal readonly record struct Token(string Text, Origin Origin, bool IsQuoted);

/// <summary>One statement of a Galileo file: a basic event, a gate, or something that acts on events from outside.</summary>
internal sealed class Element(Token name, Kind kind)
{
    public string Name => name.Text;

    public Origin Origin => name.Origin;

    public Kind Kind => kind;

    /// <summary>A vote's threshold, or an inspection's phases, which are 0 for a fixed period.</summary>
    public int Count { get; init; }

    /// <summary>A dependency's probability, or an inspection's rate or period.</summary>
    public double Amount { get; init; } = 1;

    /// <summary>Whether a tie does not fail a priority gate.</summary>
    public bool IsExclusive { get; init; }

    public List<Token> Listed { get; } = [];

    public Dictionary<string, (double Value, Origin Origin)> Attributes { get; } = [];

    public List<Element> Inputs { get; } = [];

    /// <summary>The elements that have it as an input.</summary>
    public List<Element> Users { get; } = [];

    /// <summary>The length of the longest path from it down to an event.</summary>
    public int Rank { get; set; }

    /// <summary>Its name in the model.</summary>
    public string Id { get; set; } = "";

    /// <summary>Whether it can itself be failed. A sequence is, once all its inputs are.</summary>
    public bool HasValue => kind is not (Kind.Dependency or Kind.Mutex or Kind.Inspection);

    public bool IsGate => kind is >= Kind.And and <= Kind.Spare;

    public bool IsRestriction => kind is Kind.Sequence or Kind.Mutex;

    public int Phases => (int)(this["phases"] ?? 1);

    /// <summary>Whether an event is a variable that counts its phases. Otherwise it is a component.</summary>
    public bool HasPhases => Phases > 1;

    /// <summary>Whether an event has a time to failure, and not only a probability.</summary>
    public bool IsTimed => (this["lambda"] ?? this["shape"] ?? this["mean"]) is not null;

    /// <summary>Whether an inspection can mend it.</summary>
    public bool IsInspected => this["interval"] > 0 && Users.Exists(user => user.Kind == Kind.Inspection);

    /// <summary>Whether it is the first input of a spare gate.</summary>
    public bool IsPrimary => Users.Exists(user => user.Kind == Kind.Spare && user.Inputs[0] == this);

    /// <summary>The gates that may claim it. None may claim the first input of another.</summary>
    public List<Element> Claimants => field ??= IsPrimary ? [] : Users.FindAll(user => user.Kind == Kind.Spare);

    public bool IsShared => Claimants.Count > 1;

    /// <summary>The triggers of the dependencies that can fail it.</summary>
    public IEnumerable<Element> Triggers =>
        Users.Where(user => user.Kind == Kind.Dependency && user.Inputs.LastIndexOf(this) > 0).Select(user => user.Inputs[0]);

    public double? this[string attribute] => Attributes.TryGetValue(attribute, out var given) ? given.Value : null;

    /// <summary>It, and all that is under it.</summary>
    public HashSet<Element> Below => field ??= Reach([this], each => each.Inputs);

    public static HashSet<Element> Reach(IEnumerable<Element> first, Func<Element, IEnumerable<Element>> next)
    {
        HashSet<Element> found = [.. first];
        for (var pending = new Queue<Element>(found); pending.TryDequeue(out var element);)
        {
            next(element).Where(found.Add).ToList().ForEach(pending.Enqueue);
        }

        return found;
    }
}
