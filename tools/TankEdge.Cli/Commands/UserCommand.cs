using System.CommandLine;
using Spectre.Console;
using TankEdge.Cli.Printing;
using TankEdge.Core.Problems;
using TankEdge.Link.Security;

namespace TankEdge.Cli.Commands;

internal static class UserCommand
{
    private const int LengthMin = 10;
    private const int LengthMax = 200;

    public static Command Build(Terminal terminal)
    {
        Argument<string> file = new("USERS") { Description = "The console's users file. It is created if need be." };
        Argument<string> user = new("NAME") { Description = "The person. Name operators under console.operators too." };
        Option<bool> remove = new("--remove") { Description = "Remove the user instead." };
        Command command = new(
            "user",
            "Add a user of the console, or change the password. It is asked for, or read from standard input."
        )
        {
            file,
            user,
            remove,
        };
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(file);
            string name = PasswordCommand.Checked(parsed.GetRequiredValue(user), "NAME");
            string? password = parsed.GetValue(remove) ? null : Ask(terminal);
            if (password?.Length is < LengthMin or > LengthMax)
            {
                throw new InputException(
                    new Place("password"),
                    $"A password has {LengthMin} to {LengthMax} characters.",
                    "Choose another; several words make a good one."
                );
            }

            OutputFile.Guard(path, () =>
            {
                if (password is null && PasswordFile.EntryOf(path, name) is null)
                {
                    throw new InputException(
                        new Place(path),
                        $"There is no user {Problem.Quote(name)}.",
                        "Check the name."
                    );
                }

                PasswordFile.SetPerson(path, name, password);
            });
            terminal.Output.WriteLine(password is null ? $"{name} is removed." : $"{name} can log in.");
        });
        return command;
    }

    private static string Ask(Terminal terminal)
    {
        if (!terminal.IsInteractive || Console.IsInputRedirected)
            return terminal.Input.ReadLine() ?? "";
        string Prompt(string text) => terminal.Screen(terminal.Errors).Prompt(new TextPrompt<string>(text).Secret());
        string password = Prompt("Password:");
        return password == Prompt("Once more:")
            ? password
            : throw new InputException(new Place("password"), "The two differ.", "Try again.");
    }
}
