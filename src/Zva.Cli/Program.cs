using System.Text;
using Zva.Cli;
using Zva.Cli.Output;

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
return App.Run(args, new Terminal(Console.Out, Console.Error)
{
    IsInteractive = !Console.IsErrorRedirected,
    CacheFolder = Terminal.UsersCacheFolder(),
    CatchesInterrupts = true,
    Width = Terminal.UsersWidth(),
});
