Optimal - objective value 1.60000000
      0 v0_x_Delft_Zwolle_Enschede                          1                       0
      1 v1_x_Delft_Zwolle_sHertogenbosN3                    0                       0
      2 v2_x_sHertogenbosN3_Zwolle_Enschede                 0                    0.63
      3 v3_x_Delft_sHertogenbosN3_Enschede                  1                       0
      4 v4_x_Delft_sHertogenbosN3_Zwolle                    0                       0
      5 v5_x_Zwolle_sHertogenbosN3_Enschede                 0                    0.63
      6 v6_y_Delft_Zwolle_Enschede                          1                     0.7
      7 v7_y_Delft_Zwolle_sHertogenbosN3                    0                       0
      8 v8_y_sHertogenbosN3_Zwolle_Enschede                 0                       0
      9 v9_y_Delft_sHertogenbosN3_Enschede                  1                     0.9
     10 v10_y_Delft_sHertogenbosN3_Zwolle                   0                       0
     11 v11_y_Zwolle_sHertogenbosN3_Enschede                0                       0
