using Twopar.Cli;

return Precompiled.Run(args) ?? Entry.Run(args);
