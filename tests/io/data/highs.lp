\ File written by HiGHS .lp file handler
max
 obj: +1 flow +2 lots  +10
st
 cap: +1 flow +1 lots <= +12
bounds
 2 <= flow <= 9
 3 <= lots <= 7
bin
gen
 lots
semi
 flow
 lots
end
