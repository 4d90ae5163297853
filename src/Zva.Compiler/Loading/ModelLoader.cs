using System.Reflection;
using System.Runtime.Loader;
using Zva.Compiler.Diagnostics;
using Zva.Dsl;
using Zva.Dsl.Binding;
using Zva.Dsl.Diagnostics;
using Zva.Dsl.Expressions;
using Zva.Generators.Emit;

namespace Zva.Compiler.Loading;

/// <summary>From a model's text to an instance of its generated class, through the cache.</summary>
/// <remarks>
/// There are two kinds of entry. One is found by the text and the flags, and spares the whole compiler. The other is found by the
/// generated C#, and spares Roslyn when only a comment, a parameter's value or the choice of measures has changed.
/// </remarks>
internal sealed class ModelLoader(string text, SourceMap map, Additions additions, LoadOptions options, CancellationToken cancellation)
{
    private static bool isRoslynStarted;

    private readonly ModelCache? cache = options.CacheFolder is { } folder ? new(folder) : null;

    public LoadedModel Load()
    {
        string[] served = options.Estimators.Count == 0 || options.Measures is null ? ["all"] : ["only", .. options.Measures];
        string[] given = [.. additions.Values.SelectMany(pair => new[] { pair.Key, pair.Value })];
        byte[] entry = Cached(Key([text, map.FileName], options.Estimators, served, given, additions.Measures), Compile);
        using var reader = new BinaryReader(new MemoryStream(entry));
        var warnings = new List<ModelDiagnostic>();
        for (int count = reader.ReadInt32(); count > 0; count--)
        {
            warnings.Add(ReadWarning(reader));
        }

        var shown = new List<ShownValue>();
        for (int count = reader.ReadInt32(); count > 0; count--)
        {
            shown.Add(new(
                reader.ReadString(), reader.ReadBoolean(), reader.ReadBoolean(), reader.ReadBoolean(), reader.ReadDouble(), reader.ReadString()));
        }

        var values = NamedValue.Of(shown, additions.Values);
        var image = new MemoryStream(reader.ReadBytes(reader.ReadInt32()));
        var assembly = new Context(map.FileName, options.IsCollectible).LoadFromStream(image);
        var type = Array.Find(assembly.GetExportedTypes(), typeof(IModel).IsAssignableFrom)!;
        var model = (IModel)type.GetConstructor(Type.EmptyTypes)!.Invoke(BindingFlags.DoNotWrapExceptions, null, null, null);
        model = NamedValue.Settings(values) is { Count: > 0 } settings ? model.WithParameters(settings) : model;
        return new(model, values, map.Locate(warnings));
    }

    private byte[] Compile()
    {
        if (Environment.ProcessorCount > 1 && Interlocked.Exchange(ref isRoslynStarted, true) is false)
        {
            new Thread(WarmUpRoslyn) { IsBackground = true }.Start();
        }

        var (model, warnings) = ModelCompiler.Compile(text, options.Estimators, options.Measures, additions, cancellation);
        string code =
            ModelEmitter.Emit(model ?? throw new CompileException(map.Locate(warnings)), map.FileName, options.Estimators, cancellation);
        byte[] image = Cached(Key([code]), () => CSharpCompiler.Compile(code, cancellation));
        return Bytes(writer =>
        {
            writer.Write(warnings.Count);
            foreach (var warning in warnings)
            {
                WriteWarning(writer, warning);
            }

            writer.Write(model.Values.Count);
            foreach (var (name, isConstant, isWhole, isGiven, value, shown) in model.Values)
            {
                WriteText(writer, name);
                Array.ForEach([isConstant, isWhole, isGiven], writer.Write);
                writer.Write(value);
                WriteText(writer, shown);
            }

            writer.Write(image.Length);
            writer.Write(image);
        });
    }

    /// <summary>
    /// Most of a first compilation goes on loading Roslyn itself. Another core does that while the model is still being read.
    /// </summary>
    private static void WarmUpRoslyn()
    {
        try
        {
            CSharpCompiler.Compile("file record R(int[] S) { public double F(int i) => S[i] > 0 ? System.Math.Min(i, 0.5) : 0; }");
        }
        catch (Exception)
        {
            // Whatever is wrong is met again, and reported, when the model itself is compiled.
        }
    }

    private byte[] Cached(byte[] key, Func<byte[]> make)
    {
        if (cache?.Find(key) is not { } value)
        {
            value = make();
            cache?.Keep(key, value);
        }

        return value;
    }

    /// <summary>The texts, with the identity of every assembly that decides what they compile to. Any rebuild changes it.</summary>
    private static byte[] Key(params IReadOnlyList<string>[] lists) => Bytes(writer =>
    {
        foreach (var type in new[] { typeof(ModelCompiler), typeof(ModelEmitter), typeof(IModel), typeof(ModelLoader), typeof(object) })
        {
            writer.Write(type.Module.ModuleVersionId.ToByteArray());
        }

        foreach (var list in lists)
        {
            writer.Write(list.Count);
            foreach (string text in list)
            {
                WriteText(writer, text);
            }
        }
    });

    private static byte[] Bytes(Action<BinaryWriter> write)
    {
        var stream = new MemoryStream();
        using (var writer = new BinaryWriter(stream))
        {
            write(writer);
        }

        return stream.ToArray();
    }

    /// <summary>Writes as <see cref="BinaryWriter.Write(string)"/> does, but does not fail on half a surrogate pair.</summary>
    private static void WriteText(BinaryWriter writer, string text)
    {
        byte[] bytes = System.Text.Encoding.UTF8.GetBytes(text);
        writer.Write7BitEncodedInt(bytes.Length);
        writer.Write(bytes);
    }

    private static void WriteWarning(BinaryWriter writer, ModelDiagnostic warning)
    {
        WriteText(writer, warning.Code);
        WriteText(writer, warning.Message);
        var (start, length, line, column, endLine, endColumn) = warning.Span;
        Array.ForEach([start, length, line, column, endLine, endColumn], writer.Write);
        WriteText(writer, warning.FlagText ?? "");
    }

    private static ModelDiagnostic ReadWarning(BinaryReader reader) => new(
        Code: reader.ReadString(),
        Severity.Warning,
        Message: reader.ReadString(),
        Span: new(reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32()),
        FlagText: reader.ReadString() is { Length: > 0 } flag ? flag : null);

    /// <summary>Gives a model the runtime that this library uses, even where a host has loaded that apart, as for a plug-in.</summary>
    private sealed class Context(string name, bool isCollectible) : AssemblyLoadContext(name, isCollectible)
    {
        protected override Assembly? Load(AssemblyName assemblyName) =>
            AssemblyName.ReferenceMatchesDefinition(assemblyName, typeof(IModel).Assembly.GetName()) ? typeof(IModel).Assembly : null;
    }
}
