using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Zva.Cli.Tests;

/// <summary>
/// Holds the source to the layers in docs/architecture.md. It reads folders and not namespaces, since a released type keeps its namespace
/// wherever it lies.
/// </summary>
public class LayerTests
{
    private static readonly SyntaxTree Usings = CSharpSyntaxTree.ParseText(
        "global using System; global using System.Collections.Generic; global using System.Linq; global using System.Threading;");

    private static readonly MetadataReference[] Libraries =
    [
        .. Directory.GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location)!, "System.*.dll")
            .Where(path => !path.Contains("Native", StringComparison.Ordinal)).Select(path => MetadataReference.CreateFromFile(path)),
    ];

    [Theory]
    [InlineData("Zva.Runtime")]
    [InlineData("Zva.Dsl")]
    [InlineData("Zva.Generators")]
    [InlineData("Zva.Compiler")]
    [InlineData("Zva.Cli")]
    public void A_folder_uses_only_those_before_it(string project)
    {
        var order = Folders(project);
        int Rank(SyntaxTree tree)
        {
            string folder = Path.GetRelativePath($"src/{project}", Path.GetDirectoryName(tree.FilePath)!).Replace('\\', '/');
            return order.IndexOf(order.Contains(folder) ? folder : folder.Split('/')[0]);
        }

        var trees = Repository.Files($"src/{project}", "*.cs")
            .Select(file => CSharpSyntaxTree.ParseText(Repository.Read(file), path: file));
        var compilation = CSharpCompilation.Create(project, [Usings, .. trees], Libraries);
        var uses = compilation.SyntaxTrees.Skip(1).SelectMany(tree => Uses(compilation, tree).Select(used => (From: tree, To: used)))
            .ToList();

        Assert.Contains(uses, use => Rank(use.To) < Rank(use.From));
        Assert.All(uses, use => Assert.True(Rank(use.To) >= 0, $"{use.To.FilePath} is in no layer."));
        Assert.All(uses, use => Assert.True(Rank(use.To) <= Rank(use.From), $"{use.From.FilePath} uses {use.To.FilePath}."));
    }

    /// <summary>The page has a project's name on a line, and then its folders in order on indented lines, with comments.</summary>
    private static List<string> Folders(string project) =>
    [
        .. Repository.Read("docs/architecture.md").Split($"\n{project}\n")[1].Split('\n').TakeWhile(line => line.StartsWith(' '))
            .SelectMany(line => line.Split('#')[0].Split(' ', StringSplitOptions.RemoveEmptyEntries)),
    ];

    /// <summary>The files that declare the types and members which a file names.</summary>
    private static IEnumerable<SyntaxTree> Uses(Compilation compilation, SyntaxTree tree)
    {
        var model = compilation.GetSemanticModel(tree);
        return tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
            .Select(name => model.GetSymbolInfo(name).Symbol)
            .Where(symbol => symbol is not (null or INamespaceSymbol))
            .SelectMany(symbol => symbol!.Locations.Select(location => location.SourceTree).OfType<SyntaxTree>())
            .Distinct();
    }
}
