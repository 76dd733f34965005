require "greeting"

puts Greeting.for(ARGV.first? || "Crystal")
