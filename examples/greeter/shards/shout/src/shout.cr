module Shout
  def self.loudly(text : String) : String
    "#{text}!"
  end
end
