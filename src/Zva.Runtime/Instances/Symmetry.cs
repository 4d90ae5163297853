using Zva.Algebra;
using Zva.CompilerServices;

namespace Zva.Instances;

/// <summary>A member of a family or a step of a loop, and the class that it stands for if it is not alone.</summary>
internal readonly record struct Representative(int Member, MemberClass? Class);

/// <summary>
/// Proves from a model's text which members are interchangeable, without writing its families out.
/// </summary>
/// <remarks>
/// A subscript that is a plain index ties that index to the family, and all that is tied together is a domain. The text can tell two
/// members of a domain apart only by a range, by a constant subscript, or by an expression that reads the index and no state. Members that
/// agree in all of these can be swapped without changing a command or what is asked. A domain has no symmetry if it has any other
/// subscript, a loop that depends on an outer index, or a sum of fractions, whose last bit depends on the order.
/// </remarks>
internal sealed class Symmetry
{
    private readonly ModelTable table;

    /// <summary>The families, and after them the indices.</summary>
    private readonly UnionFind domains;
    private readonly List<(int Owner, int From, int To)> ranges = [];
    private readonly List<(int Owner, int Member)> named = [];
    private readonly List<(int Owner, Expression Value)> traits = [];
    private readonly List<int> broken = [];
    private readonly HashSet<Expression> seen = [];
    private readonly Dictionary<int, Representative[]> classes = [];
    private readonly Dictionary<int, Partition> partitions = [];

    public Symmetry(ModelTable table, IEnumerable<Expression> asked)
    {
        this.table = table;
        domains = new(table.Variables.Count + table.IndexCount);
        foreach (var (family, row) in table.Variables.Index())
        {
            ranges.Add((family, row.Members.From, row.Members.To));
            domains.Join(family, row.Members.Index < 0 ? family : Owner(row.Members.Index));
            Array.ForEach([row.Low, row.High, row.Start, row.Chance, .. row.Complement], Read);
        }

        foreach (var row in table.Commands)
        {
            ranges.AddRange(row.Members.Index < 0 ? [] : [(Owner(row.Members.Index), row.Members.From, row.Members.To)]);

            // Orders only steer the published methods.
            Array.ForEach([.. row.Trees[..2], .. row.Trees[3..], .. row.Clock?.Trees ?? []], Read);
        }

        Array.ForEach([.. asked], Read);
        ReadInstants();
        Divide();
    }

    /// <summary>The classes in a family's domain, in order, or null if every member stands alone.</summary>
    public Representative[]? OfFamily(int family) => classes.GetValueOrDefault(domains.Find(family));

    public Representative[]? OfIndex(int index) => index < 0 ? null : OfFamily(Owner(index));

    /// <summary>The class of a member of a family, or null if it stands alone.</summary>
    public MemberClass? ClassOf(int family, int member) => partitions.GetValueOrDefault(domains.Find(family))?.ClassOf(member);

    /// <summary>The indices that an expression reads, and that no loop in it declares.</summary>
    private static HashSet<int> Free(Expression part)
    {
        var parts = Trees.Parts([part], inner => inner.Operation != Operation.Shared);
        HashSet<int> free = [.. parts.Where(inner => inner.Operation == Operation.Index).Select(index => index.Slot)];
        free.ExceptWith(parts.Where(inner => inner.Operation == Operation.Loop).Select(loop => loop.Slot));
        return free;
    }

    private int Owner(int index) => table.Variables.Count + index;

    private void Read(Expression part)
    {
        switch (part.Operation)
        {
            case Operation.Number:
            case Operation.Shared when !seen.Add(part):
                return;
            case not Operation.Reciprocal when !part.ReadsState:
                var free = Free(part);
                traits.AddRange(free.Count == 1 ? [(Owner(free.First()), part)] : []);
                broken.AddRange(free.Count > 1 ? free.Select(Owner) : []);
                return;
            case Operation.Member:
                Subscript((int)part.Value, part.Operands[0]);
                return;
            case Operation.Loop when part.AddsFractions || Free(part).Count > 0
                || part.Operands[..2].Any(end => end.Operation != Operation.Number):
                broken.Add(Owner(part.Slot));
                break;
            case Operation.Loop:
                ranges.Add((Owner(part.Slot), (int)part.Operands[0].Value, (int)part.Operands[1].Value));
                break;
        }

        Array.ForEach(part.Operands, Read);
    }

    /// <summary>
    /// The members of an instant transition fire in the order of their index. That order is free if each writes only its own variables,
    /// and either no instant transition looks at another member, or only the member that has just moved can be enabled.
    /// </summary>
    private void ReadInstants()
    {
        var rows = table.Commands.Where(row => row.IsInstant).Select(row =>
        {
            bool IsForeign(Expression part) => part.Operation == Operation.Member
                && !(part.Operands[0] is { Operation: Operation.Index } index && index.Slot == row.Members.Index);
            return (
                row.Members.Index,
                Writes: row.Trees[3..].Where((_, place) => place % 2 == 0).Any(IsForeign),
                Reads: Trees.Parts(row.Trees).FindAll(IsForeign));
        }).ToList();
        bool looksAcross = rows.Exists(row => row.Reads.Exists(read => table.Variables[(int)read.Value].Members.Index >= 0));
        bool HasNamedMember(int index) => named.Exists(each => domains.Find(each.Owner) == domains.Find(Owner(index)));
        broken.AddRange(rows.Where(row => row.Index >= 0 && (row.Writes || (looksAcross && (row.Reads.Count > 0 || HasNamedMember(row.Index)))))
            .Select(row => Owner(row.Index)));
    }

    private void Subscript(int family, Expression subscript)
    {
        if (subscript.Operation == Operation.Index)
        {
            domains.Join(family, Owner(subscript.Slot));
        }
        else if (subscript.Operation == Operation.Number)
        {
            named.Add((family, (int)subscript.Value));
        }
        else
        {
            broken.AddRange([family, .. Free(subscript).Select(Owner)]);
        }
    }

    private void Divide()
    {
        HashSet<int> asymmetric = [.. broken.Select(domains.Find)];
        var members = named.ToLookup(each => domains.Find(each.Owner), each => each.Member);
        var values = traits.ToLookup(each => domains.Find(each.Owner));
        foreach (var domain in ranges.GroupBy(range => domains.Find(range.Owner)).Where(domain => !asymmetric.Contains(domain.Key)))
        {
            var (from, to) = (domain.Min(range => range.From), domain.Max(range => range.To));
            if (from == to)
            {
                continue;
            }

            var partition = new Partition(from, to);
            foreach (var (first, last) in domain.Select(range => (range.From, range.To)).Distinct().Where(range => range != (from, to)))
            {
                partition.Refine(member => member >= first && member <= last ? 1 : 0);
            }

            var evaluator = TreeEvaluator.In([]);
            foreach (var (owner, value) in values[domain.Key])
            {
                partition.Refine(member =>
                {
                    evaluator.Set(owner - table.Variables.Count, member);
                    return evaluator.Of(value);
                });
            }

            partition.Isolate(members[domain.Key]);
            if (!partition.IsSpent && partition.Classes() is var found && found.Length <= to - from)
            {
                (classes[domain.Key], partitions[domain.Key]) = (found, partition);
            }
        }
    }

    private sealed class Partition(int from, int to)
    {
        private readonly int[] classOf = new int[to - from + 1];
        private MemberClass?[] peers = [];
        private int count = 1;

        /// <summary>Whether every member stands alone, or there are too many classes to be of use.</summary>
        public bool IsSpent { get; private set; }

        /// <summary>Keeps two members together only if a function has the very same value for both.</summary>
        public void Refine(Func<int, double> trait)
        {
            var numbers = new Dictionary<(int Class, long Bits), int>();
            var (last, number) = ((Class: -1, Bits: 0L), 0);
            for (int i = 0; !IsSpent && i < classOf.Length; i++)
            {
                var key = (Class: classOf[i], Bits: BitConverter.DoubleToInt64Bits(trait(from + i)));
                if (key != last && !numbers.TryGetValue(last = key, out number))
                {
                    number = numbers[key] = numbers.Count;
                }

                (classOf[i], IsSpent) = (number, numbers.Count > Instantiator.MostVariables || numbers.Count == classOf.Length);
            }

            count = Math.Max(count, numbers.Count);
        }

        public void Isolate(IEnumerable<int> members)
        {
            foreach (int member in members.Distinct())
            {
                classOf[member - from] = count++;
            }
        }

        public MemberClass? ClassOf(int member) => peers[classOf[member - from]];

        public Representative[] Classes()
        {
            var (sizes, firsts) = (new int[count], new List<int>());
            for (int i = 0; i < classOf.Length; i++)
            {
                if (sizes[classOf[i]]++ == 0)
                {
                    firsts.Add(i);
                }
            }

            peers = Array.ConvertAll(sizes, size => size > 1 ? new MemberClass(size) : null);
            return [.. firsts.Select(i => new Representative(from + i, ClassOf(from + i)))];
        }
    }
}
