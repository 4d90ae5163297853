using Zva.Compiler.Diagnostics;

namespace Zva.Compiler.Import.OpenPsa;

/// <summary>Reads the Open-PSA Model Exchange Format.</summary>
internal static class OpenPsaReader
{
    public static void Read(IReadOnlyList<SourceFile> files, ImportOptions options, Draft draft) =>
        draft.Error(files[0].Start, Problems.Unsupported("Open-PSA", options.Top ?? ""));
}
