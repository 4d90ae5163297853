using System.Globalization;
using System.Text;
using Zva.Chains;
using Zva.CompilerServices;

namespace Zva.Instances;

/// <summary>Reads the table that the generator writes, and checks the parameters against it. docs/generator.md has the format.</summary>
internal sealed class TableReader(string text, double[] parameters)
{
    private const int Version = 3;

    private readonly ModelTable table = new();
    private readonly List<Expression> shared = [];
    private readonly List<Expression> failedLinks = [];
    private string file = "";
    private int at;
    private int operations;

    /// <exception cref="ModelException">The parameters break a rule of the model.</exception>
    public ModelTable Read()
    {
        while (Takes('('))
        {
            Row(Word());
            Takes(')');
        }

        return table;
    }

    private void Row(ReadOnlySpan<char> kind)
    {
        int before = operations;
        switch (kind)
        {
            case "table":
                file = Whole() <= Version ? Text() : throw new NotSupportedException("This model needs a later release of Zva.");
                break;
            case "rarity":
                table.Rarity = Tree().Value;
                break;
            case "variable":
                table.Variables.Add(new(Members(), table.VariableCount, Tree(), Tree(), Tree(), Tree(), Rest()));
                break;
            case "link":
                var (family, member) = (Whole(), Whole());
                table.Links.Add(new(table.Variables[family].FirstSlot + member, Whole(), Whole()));
                failedLinks.Add(new(Operation.Less, Trees.Zero, Member(family, Expression.Number(member))));
                break;
            case "command":
                table.Commands.Add(new(Members(), Whole() != 0, Place(), Whole(), Rest()));
                break;
            case "even":
                table.Commands[^1] = table.Commands[^1] with { EvenRate = Tree() };
                break;
            case "clock":
                table.Commands[^1] = table.Commands[^1] with { Clock = new(Enum.Parse<ClockKind>(Word(), true), Word().ToString(), Rest()) };
                break;
            case "free":
                table.Commands[^1] = table.Commands[^1] with { IsFree = true };
                break;
            case "instant":
                table.Commands[^1] = table.Commands[^1] with { IsInstant = true };
                break;
            case "uncertain":
                table.Uncertain.Add(new(Text(), Word().ToString(), Array.ConvertAll(Rest(), tree => TreeEvaluator.Value(tree, []))));
                break;
            case "require":
                Require(Members(), Text(), Place(), Tree(), Tree());
                break;
            case "let":
                var body = Tree();
                shared.Add(body.ReadsState ? Shared(body, -1) : Expression.Number(TreeEvaluator.Value(body, [])));
                break;
            case "derived":
                table.Derived.Add(new(Text(), Place(), Shared(Tree(), table.VariableCount + table.Derived.Count)));
                shared.Add(table.Derived[^1].Shared);
                break;
            case "measured":
                table.Measured.Add(table.Asked.Count);
                goto default;
            default:
                table.Asked.Add(Tree());
                break;
        }

        table.Size += kind is "variable" or "command" or "even" or "clock" or "require" ? 0 : operations - before;
    }

    private static void Require(Members members, string rule, Place place, Expression holds, Expression value)
    {
        var evaluator = TreeEvaluator.In([]);
        for (int member = members.From; member <= members.To; member++)
        {
            evaluator.Set(Math.Max(0, members.Index), member);
            if (evaluator.Of(holds) == 0)
            {
                throw Errors.BadSetting(rule, evaluator.Of(value), place);
            }
        }
    }

    private static Operation Named(ReadOnlySpan<char> word) => word switch
    {
        "+" or "sum" or "sum." => Operation.Sum,
        "-" => Operation.Negative,
        "*" => Operation.Product,
        "/" => Operation.Reciprocal,
        "==" => Operation.Equal,
        "<" => Operation.Less,
        "<=" => Operation.AtMost,
        "not" => Operation.Not,
        "and" or "all" => Operation.And,
        "or" or "any" => Operation.Or,
        "if" => Operation.If,
        "up" => Operation.Working,
        "least" => Operation.Min,
        _ => Enum.Parse<Operation>(word, ignoreCase: true),
    };

    private static int Whole(ReadOnlySpan<char> word) => int.Parse(word, CultureInfo.InvariantCulture);

    private Expression Shared(Expression body, int slot) => new(Operation.Shared, body) { Slot = shared.Count, Value = slot };

    private Expression Member(int family, Expression subscript)
    {
        var (members, first) = (table.Variables[family].Members, table.Variables[family].FirstSlot);
        return new(Operation.Member, subscript) { Value = family, Slot = first - members.From, Reads = Slots.Range(first, members.Count) };
    }

    private Expression Tree()
    {
        operations++;
        if (Takes('('))
        {
            var compound = Compound(Word());
            Takes(')');
            return compound;
        }

        var word = Word();
        return word[0] switch
        {
            'p' => Expression.Number(parameters[Whole(word[1..])]),
            'l' => shared[Whole(word[1..])],
            'i' => new(Operation.Index) { Slot = Whole(word[1..]) },
            'v' => Member(Whole(word[1..]), Trees.Zero),
            _ => Expression.Number(double.Parse(word, CultureInfo.InvariantCulture)),
        };
    }

    private Expression Compound(ReadOnlySpan<char> word)
    {
        switch (word)
        {
            case ['v', ..]:
                return Member(Whole(word[1..]), Tree());
            case "say":
                var (holds, fails, condition) = (Text(), Text(), Tree());
                var holes = Rest();

                // The parameters may have left only a part, which has its own words.
                if (condition is { Operation: Operation.Not, Operands: [{ Operation: Operation.Equal, Caption: null } equality] })
                {
                    equality.Caption = new(fails, holds, holes);
                }
                else if (condition is { ReadsState: true, Operation: not (Operation.Not or Operation.Shared) })
                {
                    condition.Caption ??= new(holds, fails, holes);
                }

                return condition;
            case "connected":
                Link[] links = [.. table.Links.Select((link, place) => link with { Variable = place })];
                return new(Operation.Connected, [.. failedLinks]) { Connection = new(links, [.. Rest().Select(node => (int)node.Value)]) };
            case "any" or "all" or "sum" or "sum." or "least":
                var (index, steps) = (Index(), Tree().Value);
                return new(Operation.Loop, Rest()) { Slot = index, Value = steps, Fold = Named(word), AddsFractions = word is "sum." };
            default:
                table.ReadsInitial |= word is "initial";
                return Trees.Make(Named(word), Rest());
        }
    }

    private Expression[] Rest()
    {
        var trees = new List<Expression>();
        while (Next() != ')')
        {
            trees.Add(Tree());
        }

        return [.. trees];
    }

    private Members Members()
    {
        if (!Takes('('))
        {
            return new(-1, 0, 0, Text(), "", []);
        }

        var (index, from, to, prefix, suffix) = (Index(), Whole(), Whole(), Text(), Text());
        var (names, ranges) = (new List<string>(), new List<(int, int)>());
        while (!Takes(')'))
        {
            if (Next() == '"')
            {
                names.Add(Text());
            }
            else
            {
                ranges.Add((Whole(), Whole()));
            }
        }

        return new(index, from, to, prefix, suffix, [.. names]) { Ranges = [.. ranges] };
    }

    private int Index()
    {
        int index = Whole(Word()[1..]);
        table.IndexCount = Math.Max(table.IndexCount, index + 1);
        return index;
    }

    private Place Place() => new(file, Whole(), Whole());

    private int Whole() => Whole(Word());

    private string Text()
    {
        Takes('"');
        var read = new StringBuilder();
        for (; text[at] != '"'; at += text[at] == '\\' ? 6 : 1)
        {
            read.Append(text[at] == '\\' ? (char)Convert.ToUInt16(text.Substring(at + 2, 4), 16) : text[at]);
        }

        at++;
        return read.ToString();
    }

    private ReadOnlySpan<char> Word()
    {
        Next();
        var word = text.AsSpan(at, text.AsSpan(at).IndexOfAny(' ', ')'));
        at += word.Length;
        return word;
    }

    private bool Takes(char expected)
    {
        bool isNext = Next() == expected;
        at += isNext ? 1 : 0;
        return isNext;
    }

    private char Next()
    {
        while (at < text.Length && char.IsWhiteSpace(text[at]))
        {
            at++;
        }

        return at < text.Length ? text[at] : '\0';
    }
}
