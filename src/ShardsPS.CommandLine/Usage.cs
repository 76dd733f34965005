namespace ShardsPS.CommandLine;

/// <summary>What <c>shards --help</c> prints.</summary>
internal static class Usage
{
    public const string Text = """
        shards [<options>...] [<command>]

        Commands:
            add <source>[@<version>]...    Add dependencies to shard.yml and install them.
                [--development] [--no-install] [--branch|--tag|--commit=REF] [--name=NAME]
                [--type=git|hg|fossil|path] [--group=NAMES] [--require=PATH]
            build [<targets>] [<options>]  Compile into bin/. Other options go to the compiler.
            check [--lock-only]            Check that lib/ and the lock satisfy shard.yml.
            init                           Write a new shard.yml.
            install                        Install what is locked, and lock what is not.
            list [--tree]                  Show what is installed.
            lock [--update [<shards>]]     Write shard.lock, and install nothing.
                [--print] [--checksum]
            outdated [--pre]               Show what has a newer version.
            prune                          Remove what is not locked from lib/.
            remove <shards> [--no-install] Remove dependencies, and what only they needed.
            run [<target>] [-- <args>]     Build a target and run it.
            update [<shards>] [--latest]   Move to the newest versions allowed.
            version [<path>]               Print the version of the shard at that path.
            why <shards>                   Show how the project comes to need them.

            Any other command runs the program shards-<command> from the PATH.

        General options:
            --frozen                       Fail rather than change shard.lock.
            --without-development          Leave out development dependencies.
            --production                   Both of the above.
            --with-group=NAMES             Take only the default group and these.
            --without-group=NAMES          Leave out these groups.
            --skip-postinstall             Run no postinstall script.
            --skip-executables             Copy nothing into bin/.
            --force                        Restore files edited in lib/, after saving them.
            --local                        Use only the cache.
            --jobs=N                       Ask N remotes at once (default: 16).
            --no-color                     Print no colours.
            -v, --verbose                  Print every step.
            -q, --quiet                    Print only warnings and errors.
            --version                      Print this program's version.
            -h, --help                     Print this text.
        """;
}
