require "shout"

module Greeting
  def self.for(name : String) : String
    Shout.loudly("Hello, #{name}")
  end
end
