using Zva.CompilerServices;

namespace Zva.Instances;

/// <summary>Lists the slots that expressions may read. The list is exact, except in a loop that is not written out.</summary>
/// <param name="hasDerived">Whether a derived slot stands for what is behind it.</param>
internal sealed class Reads(bool hasDerived)
{
    private readonly Dictionary<Expression, Slots> shared = [];

    public Slots Of(params Expression[] parts)
    {
        var (slots, sets) = (new List<int>(), new HashSet<Slots>());
        foreach (var part in parts)
        {
            Collect(part, null);
        }

        return sets.Count == 0 && slots.TrueForAll(slot => slot == slots[0]) ? Slots.Of([.. slots.Take(1)])
            : slots.Count == 0 && sets.Count == 1 ? sets.First()
            : Slots.Join([Slots.Of([.. slots]), .. sets]).Merged();

        void Collect(Expression part, Expression? loop)
        {
            switch (part.Operation)
            {
                case Operation.Variable:
                case Operation.Working when part.Operands.Length == 0:
                    slots.Add(part.Slot);
                    break;
                case Operation.Shared when hasDerived && part.Value >= 0:
                    slots.Add((int)part.Value);
                    break;
                case Operation.Shared:
                    sets.Add(shared.TryGetValue(part, out var known) ? known : shared[part] = Of(part.Operands));
                    break;
                case Operation.Member:
                    sets.Add(Within(part, loop!));
                    break;
                default:
                    foreach (var operand in part.Operands)
                    {
                        Collect(operand, part.Operation == Operation.Loop ? part : loop);
                    }

                    break;
            }
        }
    }

    /// <summary>The slots that a member may have within a loop.</summary>
    private static Slots Within(Expression member, Expression loop) => (member.Operands[0], loop.Operands) switch
    {
        ({ Operation: Operation.Number } only, _) => Slots.Of(member.Slot + (int)only.Value),
        ({ Operation: Operation.Index } index, [{ Operation: Operation.Number } first, { Operation: Operation.Number } last, _])
            when index.Slot == loop.Slot => Slots.Range(member.Slot + (int)first.Value, Math.Max(0, (int)(last.Value - first.Value) + 1)),
        _ => member.Reads!,
    };
}
